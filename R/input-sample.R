# The one reader of columns. It turns vectors, matrices, data frames or a formula into a sample:
#   x, y, z     those that the test has, named in `parts`. Each is a vector or a matrix of doubles.
#   variables   the same, with their classes, and before incomplete rows were dropped
#   roles       for each column, the part that it is in
#   own, shown  for each column, its name for the user and in messages; see also column_labels()
#   columns     all the names in the data, or NULL if the user gave bare vectors
#   top         "largest" or "smallest", for each column or for each side of a table
#   largest     whether that is "largest". It is TRUE where with_top() has negated columns.
#   items       the rows' names or their numbers in the data, or NULL for 1 to n
#   block       a factor or NULL. The rows go by block, and `rows` has their former places.
#   within      the names of the variables that made the blocks
#   dropped     the number of rows lost to missing values. `is_copy` once any row has moved.

# What a test needs of its data.
#   read           for each part, the function that reads it. Those in `needs` must be given.
#   usage          the error if one is not
#   arrange        function(left, right) of a formula's terms, which gives a term or a list of terms
#                  for each part
#   block          the argument that gives blocks, or NULL if the test has none
#   prepare        function(sample), to check or reshape it before missing values are looked at
#   complete       the parts in which a missing value drops the row, unless `na.action` says more
#   check_missing  function(sample, methods), called before such rows are dropped
#   least, unit    how many rows must be left, and what they are called
#   noun           what a column is called
#   scored         the parts to which `digits` and the hint about `top` apply
new_shape <- function(read, usage, arrange, needs = names(read), block = NULL, prepare = NULL,
                      complete = names(read), check_missing = NULL, least = 2, unit = "rows",
                      noun = "column", scored = names(read)) {
  wide <- names(read)[vapply(read, function(f) identical(f, read_columns) || identical(f, read_any_columns), TRUE)]
  as.list(environment())
}

# `input` is from test_input(), and `methods` is a list of the statistics that will be used.
read_sample <- function(input, shape, methods = list()) {
  digits <- check_digits(input$digits)
  has_formula <- !is.null(input$formula)
  if (has_formula) input$data <- formula_data(input$data, input$formula, shape)
  sample <- if (has_formula) sample_in_formula(input, shape) else sample_in_arguments(input, shape)
  na.action <- if (has_formula || !is.null(input$na.action)) chosen_na_action(input)
  if (!is.null(input$waiting)) sample <- with_subset(sample, input, na.action)
  if (!is.null(shape$prepare)) sample <- shape$prepare(sample)
  if (!is.null(na.action)) sample <- after_na_action(sample, na.action, shape, has_formula)
  sample <- with_plain_values(sample, digits, shape$scored)
  if (!is.null(sample$columns)) check_columns_are_rankings(sample)
  if (is.character(sample$items)) check_no_total(sample[sample$parts], sample$items)
  if (is.null(input$top)) hint_at_top_of_sample(sample, shape, methods)
  sample <- with_top(sample, input$top %||% "largest", shape)
  if (!is.null(input$reference)) sample <- with_reference(sample, input$reference)
  complete_sample(sample, shape, methods)
}

sample_in_arguments <- function(input, shape) {
  if (!is.null(input$data)) abort_data_without_formula()
  if (anyNA(match(shape$needs, names(input)))) abort(shape$usage)
  parts <- if (is.null(input$y)) shape$needs else names(shape$read)
  given <- input[parts]
  own <- parts
  for (k in seq_along(parts)) own[k] <- own_name(input$expressions[[parts[k]]], given[[k]])
  if (!is.null(input$id) || is.list(input$x) || is.list(input$y)) {
    given <- without_label_columns(given, input$id, shape)
  }
  block <- if (!is.null(shape$block)) input[[shape$block]]
  sample <- new_sample(given, parts, own, shape, if (!is.null(block)) input[shape$block])
  sample$calls <- input$expressions
  if (!is.null(block)) sample$within <- name_of(input$expressions[[shape$block]])
  sample
}

abort_data_without_formula <- function() {
  abort("`data` goes with a formula. Give one, or use with(data, ...).")
}

# `given` is a list of the parts as they came, which messages call `shown` and the user calls `own`.
# `blocks` is NULL or a named list of what labels them.
new_sample <- function(given, shown, own, shape, blocks) {
  parts <- names(given)
  sample <- given
  for (k in seq_along(parts)) sample[[k]] <- shape$read[[parts[k]]](given[[k]], shown[k])
  n <- check_same_rows(sample, shown)
  sample <- c(sample, list(parts = parts, roles = parts, own = own, shown = shown, dropped = 0L))
  if (!is.null(blocks)) sample$block <- as_frame(Map(as_blocks, blocks, n, names(blocks)))
  if (is_bare(given)) return(sample)
  sample <- with_column_names(sample, given)
  names(given) <- first_shown(given, shown)
  check_alignment(c(given, Filter(is.atomic, blocks)))
  sample$items <- first_label(given, row_labels)
  sample
}

is_bare <- function(given) {
  for (part in given) if (is.list(part) || !is.null(attributes(part))) return(FALSE)
  TRUE
}

# Several terms of a formula go by the name of the first.
first_shown <- function(parts, shown) {
  for (k in which(!nzchar(shown))) shown[k] <- names(parts[[k]])[1]
  shown
}

# Gives `roles`, `own` and `shown` an entry for each column of the parts that were `given` columns.
with_column_names <- function(sample, given) {
  own <- as.list(sample$own)
  shown <- as.list(sample$shown)
  for (k in seq_along(given)) {
    if (!has_columns(sample[[k]]) || !has_columns(given[[k]]) && nzchar(shown[[k]])) next
    own[[k]] <- column_names(sample[[k]])
    shown[[k]] <- shown_columns(sample[[k]], shown[[k]])
    sample$columns <- unlist(own)
  }
  sample[c("roles", "own", "shown")] <- list(rep(sample$parts, lengths(own)), unlist(own), unlist(shown))
  sample
}

# Returns their number. `shown` names the `parts`.
check_same_rows <- function(parts, shown) {
  n <- NROW(parts[[1]])
  for (k in seq_along(parts)[-1]) {
    if (NROW(parts[[k]]) == n) next
    shown <- first_shown(parts, shown)
    abort(
      "`%s` and `%s` must have the same %s, not %s and %s.", shown[1], shown[k],
      if (has_columns(parts[[1]])) "number of rows" else "length", show_count(n),
      show_count(NROW(parts[[k]]))
    )
  }
  if (n >= 2^31) {
    abort("At most 2^31 - 1 items can be ranked. For more, tabulate them and use wtest_grouped().")
  }
  n
}

sample_rows <- function(sample, rows) {
  moved <- c(sample$parts, "block")
  sample[moved] <- lapply(sample[moved], take_rows, rows)
  sample$items <- if (is.null(sample$items)) rows else sample$items[rows]
  sample$is_copy <- TRUE
  sample
}

# A row for which `subset` is NA is dropped as incomplete.
with_subset <- function(sample, input, na.action) {
  subset <- look_up(input, "subset")
  if (is.null(subset)) return(sample)
  names <- rownames(input$data)
  if (!is.character(subset) || !all(subset %in% names)) names <- sample$items %||% names
  rows <- subset_rows(subset, NROW(sample$x), names)
  if (anyNA(rows) && identical(na.action, stats::na.fail)) abort_missing_left(na.action)
  sample$dropped <- sum(is.na(rows))
  sample_rows(sample, rows[!is.na(rows)])
}

with_plain_values <- function(sample, digits, scored) {
  sample$variables <- sample[sample$parts]
  if (is.null(digits)) {
    for (part in sample$parts) sample[[part]] <- plain_values(sample[[part]])
  } else {
    warn_once(for (part in sample$parts) {
      sample[[part]] <- plain_values(sample[[part]], if (part %in% scored) digits)
    })
  }
  # Blocks that `subset` or `na.action` has emptied are no longer blocks.
  if (!is.null(sample$block)) sample$block <- Reduce(crossed_blocks, lapply(sample$block, factor))
  sample
}

# What a result calls each column.
column_labels <- function(sample) {
  labels <- sample$own
  if (is.null(sample$calls)) return(labels)
  for (k in which(sample$shown == sample$roles)) labels[k] <- name_of(sample$calls[[sample$roles[k]]])
  labels
}

sample_name <- function(sample) {
  within_blocks(paste(column_labels(sample), collapse = " and "), sample$within)
}
