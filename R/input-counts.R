# Reading the data of wtest_grouped(), a table or two variables, as a matrix of counts.

# Returns the `counts`, with rows and columns from low to high, their `top`, the number of items
# `dropped` and the data's `name`. `input` is from test_input().
read_counts <- function(input, depends_on_top) {
  if (!is.null(input$formula) || !is.null(input$y)) return(tabulate_pairs(input, depends_on_top))
  if (is.null(input$x)) abort("Give a table `x`, two variables, or a formula and its data.")
  formula_data(input)
  counts <- if (is_frame_of_observations(input$x)) {
    warn_if_grouped(input$x, "x")
    input$data <- stats::setNames(list2DF(as.list(input$x)), make.unique(column_names(input$x)))
    input$formula <- quote(~ .)
    tabulate_pairs(input, depends_on_top)
  } else {
    read_table(input)
  }
  replace(counts, "name", name_of(input$expressions$x))
}

read_table <- function(input) {
  if (!is.null(input$id) || !is.null(look_up(input, "subset"))) {
    abort("`subset` and `id` need a row for each item, and `x` is counts. Index `x` itself.")
  }
  counts <- without_margins(count_matrix(input$x, check_digits(input$digits)))
  if (sum(counts) > 1e15) {
    abort("`x` must hold at most 1e15 items in all, not %s.", show_count(sum(counts)))
  }
  own <- names(dimnames(counts)) %||% c("", "")
  top <- check_top(input$top %||% "largest", replace(own, own %in% c("x", "y"), ""))
  rows <- category_order(rownames(counts), nrow(counts), "The rows of `x`", "x[c(%s), ]")
  columns <- category_order(colnames(counts), ncol(counts), "The columns of `x`", "x[, c(%s)]")
  known <- counts[rows, columns, drop = FALSE]
  dropped <- sum(counts) - sum(known)
  na.action <- chosen_na_action(input) %||% stats::na.omit
  if (!is_standard_action(na.action)) return(tabulate_items(counts, rows, columns, na.action, top))
  if (dropped > 0 && !is_omitting_action(na.action)) abort_missing_left(na.action)
  check_enough(sum(known), dropped, "`x`", "items")
  list(counts = known, dropped = dropped, top = top)
}

check_counts <- function(values, name = "x") {
  values <- if (is_numeric_column(values)) as_numbers(values, name) else as.vector(values)
  check_numbers(
    values, name, "counts: whole numbers from 0, with none missing",
    values >= 0 & values == round(values)
  )
}

tabulate_pairs <- function(input, depends_on_top) {
  sample <- read_sample(input, pair_shape(), list(list(depends_on_top = depends_on_top)))
  levels <- list(levels(sample$variables$x), levels(sample$variables$y))
  counts <- cross_tabulate(Map(as_categories, sample[c("x", "y")], levels))
  unused <- setdiff(sample$columns, sample$own)
  for (name in if (max(counts) == 1) utils::head(unused[is_count_name(unused)], 1)) {
    warn(
      "Each row of `data` is taken as one item, but it seems to have a row for each cell. To use the
      counts, give xtabs(%s ~ %s + %s, data).",
      name, sample$own[1], sample$own[2], class = "wtest_ambiguous_layout"
    )
  }
  list(counts = counts, dropped = sample$dropped, top = sample$top, name = sample_name(sample))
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
tabulate_items <- function(counts, rows, columns, na.action, top) {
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
  x <- items(row(counts), rows, rownames(counts))
  y <- items(col(counts), columns, colnames(counts))
  tabulate_pairs(list(x = x, y = y, na.action = na.action, top = top), FALSE)
}

# Drops totals such as those of addmargins(). Unlabelled ones only get a warning.
without_margins <- function(counts) {
  # Whether each row is the sum of the others.
  adds_up <- function(table) {
    apply(table, 1, function(row) any(row > 0) && all(2 * row == colSums(table)))
  }
  is_margin <- function(table) {
    if (is.null(rownames(table))) return(logical(nrow(table)))
    tolower(trimws(rownames(table))) %in% total_labels & adds_up(table)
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
