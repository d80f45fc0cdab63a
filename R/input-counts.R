# Reading the data of wtest_grouped(), a table or two variables, as a matrix of counts.

# Returns `counts`, with its rows and columns from low to high, and the number of items `dropped`.
# `na.action` and `digits` are NULL if not given.
as_counts <- function(x, y, na.action = NULL, digits = NULL) {
  if (!is.null(y)) return(tabulate_pairs(x, y, na.action, digits))
  if (is_frame_of_observations(x)) {
    warn_if_grouped(x, "x")
    return(tabulate_pairs(x[[1]], x[[2]], na.action, digits))
  }
  counts <- without_margins(count_matrix(x, digits))
  if (sum(counts) > 1e15) {
    abort("`x` must hold at most 1e15 items in all, not %s.", show_count(sum(counts)))
  }
  rows <- category_order(rownames(counts), nrow(counts), "The rows of `x`", "x[c(%s), ]")
  columns <- category_order(colnames(counts), ncol(counts), "The columns of `x`", "x[, c(%s)]")
  known <- counts[rows, columns, drop = FALSE]
  dropped <- sum(counts) - sum(known)
  if (!is.null(na.action)) {
    na.action <- check_na_action(na.action)
    if (!is_standard_action(na.action)) return(tabulate_items(counts, rows, columns, na.action))
    # Lets na.fail and na.pass give their errors.
    if (dropped > 0) with_na_action(list(x = NA), na.action)
  }
  check_enough(sum(known), dropped, "`x`", "items")
  list(counts = known, dropped = dropped)
}

check_counts <- function(values, name = "x") {
  values <- if (is_numeric_column(values)) as_numbers(values, name) else as.vector(values)
  check_numbers(
    values, name, "counts: whole numbers from 0, with none missing",
    values >= 0 & values == round(values)
  )
}

tabulate_pairs <- function(x, y, na.action, digits = NULL) {
  data <- with_na_action(as_variables(list(x = x, y = y)), na.action %||% stats::na.omit)
  pairs <- complete_pairs(c(plain_variables(data$variables, digits), dropped = data$dropped))
  sides <- Map(as_categories, pairs[c("x", "y")], lapply(data$variables, levels))
  list(counts = cross_tabulate(sides), dropped = pairs$dropped)
}

# The number of each value's category, and the categories' labels. Missing values come last.
as_categories <- function(values, levels = NULL) {
  values[is.nan(values)] <- NA
  distinct <- sort(unique(values), na.last = TRUE)
  labels <- if (is.null(levels)) as.character(distinct) else levels[distinct]
  list(codes = match(values, distinct), labels = labels)
}

# `sides` are two results of as_categories(). `counts` is NULL if each row is one item.
cross_tabulate <- function(sides, counts = NULL) {
  labels <- lapply(sides, `[[`, "labels")
  shape <- unname(lengths(labels))
  if (prod(shape) > 1e7) {
    abort(
      "`x` and `y` have %s and %s distinct values, too many for a table. Use wtest().",
      show_count(shape[1]), show_count(shape[2])
    )
  }
  cells <- sides[[1]]$codes + shape[1] * (sides[[2]]$codes - 1)
  totals <- as.double(tabulate(cells, prod(shape)))
  if (!is.null(counts)) totals[totals > 0] <- rowsum(counts, cells)
  matrix(totals, shape[1], shape[2], dimnames = labels)
}

# A user's own `na.action` expects a row for each item, so the table is expanded and counted again.
# `rows` and `columns` are the categories that are not missing.
tabulate_items <- function(counts, rows, columns, na.action) {
  if (sum(counts) > 1e7) {
    abort(
      "A function of your own as `na.action` needs a row for each item, and `x` has %s, past the
      limit of 1e7. Change the table itself, or use na.omit.",
      show_count(sum(counts))
    )
  }
  items <- function(index, known, labels) {
    labels <- make.unique(as.character(labels[known] %||% seq_along(known)))
    ordered(rep(match(index, known), counts), seq_along(known), labels)
  }
  tabulate_pairs(
    items(row(counts), rows, rownames(counts)), items(col(counts), columns, colnames(counts)),
    na.action
  )
}

# Drops totals such as those of addmargins(). Unlabelled ones only get a warning.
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
    inform("`x` has margins added, which are left out.", class = "wtest_margins")
    return(counts[!rows, !columns, drop = FALSE])
  }
  if (min(dim(counts)) > 2 && adds_up(counts)[nrow(counts)] && adds_up(t(counts))[ncol(counts)]) {
    warn(
      "The last row and column of `x` are the sums of the others. If they are margins,
      remove them.",
      class = "wtest_margins"
    )
  }
  counts
}
