# What wcor() and the tables of tests hand to the kernels: two sets of columns, and their scores.

# `y` stays NULL if it is.
as_column_sets <- function(x, y, digits = NULL) {
  sets <- list(x = as_any_columns(x, "x", digits))
  if (is.null(y)) return(sets)
  sets$y <- as_any_columns(y, "y", digits)
  if (nrow(sets$x) != nrow(sets$y)) {
    abort(
      "`x` and `y` must have the same number of rows, not %s and %s.", show_count(nrow(sets$x)),
      show_count(nrow(sets$y))
    )
  }
  check_alignment(list(x = x, y = y))
  sets
}

hint_at_top_of <- function(method, data) {
  if (is_sparse(data$x) || is_sparse(data$y)) return(invisible())
  hint_at_top(list(method), data$x, data$y %||% data$x)
}

# The most columns that may be made dense at a time.
dense_side <- function(rows) max(8, min(512, 4e6 %/% rows))

# A pair that its holes leave with too few items has no scores. With all the rows, it is an error.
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
