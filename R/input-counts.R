# The way in for a table of counts.

# Returns `counts`, with its rows and columns from low to high, and the number of items `dropped`.
as_counts <- function(x, y, na.action) {
  if (is.null(y) && is.data.frame(x) && ncol(x) == 2 && all(vapply(x, is.factor, TRUE))) {
    return(tabulate_pairs(x[[1]], x[[2]], na.action))
  }
  if (!is.null(y)) return(tabulate_pairs(x, y, na.action))
  if (is.data.frame(x) || inherits(x, "ftable")) x <- as.matrix(x)
  if (length(dim(x)) != 2) abort("`x` must be a two-way table of counts, unless `y` is given too.")
  counts <- check_numbers(
    as.vector(x), "x", "counts: whole numbers from 0, with none missing", x >= 0 & x == round(x)
  )
  counts <- without_margins(matrix(counts, nrow(x), dimnames = dimnames(x)))
  if (sum(counts) > 1e15) {
    abort("`x` must hold at most 1e15 items in all, not %s.", show_count(sum(counts)))
  }

  is_known <- function(side) !is.na(dimnames(counts)[[side]] %||% seq_len(dim(counts)[side]))
  known <- counts[is_known(1), is_known(2), drop = FALSE]
  check_enough(sum(known), sum(counts) - sum(known), "`x`", "items")
  list(counts = known, dropped = sum(counts) - sum(known))
}

tabulate_pairs <- function(x, y, na.action) {
  pairs <- complete_pairs(as_pairs(x, y), na.action)
  levels <- lapply(pairs[c("x", "y")], function(values) sort(unique(values)))
  shape <- lengths(levels)
  if (prod(shape) > 1e7) {
    abort(
      "`x` and `y` have %s and %s distinct values, too many for a table. Use wtest().",
      show_count(shape[1]), show_count(shape[2])
    )
  }
  cells <- match(pairs$x, levels$x) + shape[1] * (match(pairs$y, levels$y) - 1)
  labels <- Map(
    function(given, values) if (is.factor(given)) levels(given)[values] else format(values),
    list(x = x, y = y), levels
  )
  list(
    counts = matrix(as.double(tabulate(cells, prod(shape))), shape[1], dimnames = labels),
    dropped = pairs$dropped
  )
}

without_margins <- function(counts) {
  is_labelled <- function(labels) {
    grepl("^(sums?|totals?|all|grand total)$", tolower(trimws(labels)))
  }
  # Whether each row is the sum of the others.
  adds_up <- function(table) {
    apply(table, 1, function(row) any(row > 0) && all(2 * row == colSums(table)))
  }
  is_margin <- function(table) {
    if (is.null(rownames(table))) return(logical(nrow(table)))
    is_labelled(rownames(table)) & adds_up(table)
  }
  rows <- is_margin(counts)
  columns <- is_margin(t(counts))
  if (any(rows, columns)) {
    message("`x` has margins added, which are left out.")
    return(counts[!rows, !columns, drop = FALSE])
  }
  if (min(dim(counts)) > 2 && adds_up(counts)[nrow(counts)] && adds_up(t(counts))[ncol(counts)]) {
    warn(
      "The last row and column of `x` are the sums of the others. If they are margins, remove them."
    )
  }
  counts
}
