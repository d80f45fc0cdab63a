# What wcor() and the tables of tests hand to the C++ code: sets of columns, and their scores.

# Columns against each other, or against those of `y`. Each pair keeps its own complete rows. The
# dots change its defaults.
table_shape <- function(prepare, complete = NULL, ...) {
  new_shape(
    list(x = read_any_columns, y = read_any_columns), "Give `x`, or a formula and its data.",
    table_terms, needs = "x", prepare = prepare, complete = complete, ...
  )
}

# For ~ a + b + c, and for y ~ a + b or cbind(y, z) ~ a + b, in which the left side is `y`.
table_terms <- function(left, right) {
  if (length(right) == 0) abort("`formula` must name some variables, as in ~ a + b + c.")
  c(list(x = right), if (length(left) > 0) list(y = left))
}

# The sample of a table of tests, with the `labels` of each side and its `blocking`.
table_data <- function(input, method, blocking, engine) {
  sample <- read_sample(input, table_shape(check_several_columns, block = "block"), list(method))
  check_study(sample$study, blocking, engine)
  labels <- split(ifelse(sample$shown %in% c("x", "y"), sample$shown, sample$own), sample$roles)
  sample$labels <- list(labels$x, labels$y %||% labels$x)
  if (!is.null(sample$block)) sample$blocking <- blocking
  sample
}

# The most columns that may be made dense at a time.
dense_side <- function(rows) max(8, min(512, 4e6 %/% rows))

# A function that gives the scores for n items, as missing values leave each pair its own n. If n is
# too small for the statistic it gives NULL, but that is an error if n is all the `rows`.
score_source <- function(method, rows) {
  function(n) {
    scores <- if (n == rows) {
      scores_for(method, n)
    } else {
      tryCatch(scores_for(method, n), wtest_too_few = function(e) NULL)
    }
    if (!is.null(scores) && !is.null(method$own)) scores$own_unit <- scores$unit
    scores
  }
}

# Joins what f() gives for batches of the columns, each small enough to be made dense.
by_column_batches <- function(columns, rows, f) {
  unlist(lapply(in_batches(columns, dense_side(rows)), f), use.names = FALSE)
}

in_batches <- function(columns, size) unname(split(columns, (seq_along(columns) - 1) %/% size))
