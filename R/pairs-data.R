# What wcor() and the tables of tests hand to the C++ code: two sets of columns, and their scores.

# A list of the matrices `x` and, unless it is NULL, `y`.
as_column_sets <- function(x, y, digits = NULL, id = NULL) {
  # Only one of the two need have the column `id`.
  is_in_y <- is.character(id) && is.data.frame(y) && id[1] %in% names(y)
  x <- without_labels(x, if (!is_in_y || is.data.frame(x) && id[1] %in% names(x)) id, "x")
  y <- without_labels(y, if (is_in_y) id, "y")
  read <- function(given, name) {
    check_matrix_of_rankings(as_any_columns(given, name, digits), name)
  }
  if (is.null(y)) return(list(x = read(x, "x")))
  sets <- warn_once(list(x = read(x, "x"), y = read(y, "y")))
  if (nrow(sets$x) != nrow(sets$y)) {
    abort(
      "`x` and `y` must have the same number of rows, not %s and %s.", show_count(nrow(sets$x)),
      show_count(nrow(sets$y))
    )
  }
  check_alignment(list(x = x, y = y))
  sets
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
