# Reading several columns: a matrix, a data frame or a sparse matrix, which stays sparse in tables.

has_columns <- function(x) length(dim(x)) == 2

is_rankings <- function(x) has_columns(x) || is.list(x) && !is.object(x) && any(lengths(x) > 1)

is_sparse <- function(x) isS4(x) && inherits(x, "sparseMatrix")

# Like read_columns(), but a sparse matrix stays sparse.
read_any_columns <- function(x, name) {
  load_methods(x, name)
  if (!is_sparse(x) || ncol(x) == 0) return(read_columns(x, name))
  for (class in c("CsparseMatrix", "generalMatrix", "dMatrix")) x <- methods::as(x, class)
  validity <- methods::validObject(x, test = TRUE, complete = TRUE)
  if (!isTRUE(validity)) abort("`%s` is not a valid sparse matrix: %s.", name, validity[1])
  x
}

# A matrix of the Matrix package as one of R's own. Anything else stays as it is.
as_dense <- function(x, name) {
  load_methods(x, name)
  if (isS4(x) && inherits(x, "Matrix")) as.matrix(x) else x
}

# A plain matrix of numbers stays whole, as it may be large. Anything else becomes a data frame of
# variables. A lone vector is one column without a name.
read_columns <- function(x, name) {
  x <- as_dense(x, name)
  if (!has_columns(x)) return(as_frame(list(read_column(x, name))))
  if (ncol(x) == 0) abort("`%s` has no columns.", name)
  if (is.matrix(x) && is.numeric(x) && !is.object(x)) x else as_frame(column_variables(x, name))
}

# Unlike list2DF(), this checks nothing, and leaves columns without names as they are.
as_frame <- function(columns, class = NULL) {
  structure(columns, row.names = .set_row_names(NROW(columns[[1]])), class = c(class, "data.frame"))
}

# Blank names become V and their position.
column_names <- function(x) {
  names <- colnames(x) %||% character(ncol(x))
  blank <- which(is.na(names) | !nzchar(names))
  if (length(blank) == 0) names else replace(names, blank, paste0("V", blank))
}

# What messages call the columns of `x`, which came as `given` in the argument `name`.
shown_columns <- function(x, name, given = x) {
  if (inherits(given, "formula_terms")) return(names(x))
  if (is.null(colnames(x))) return(sprintf("%s[, %d]", name, seq_len(ncol(x))))
  paste0(name, "$", column_names(x))
}

# The columns as a list of variables.
column_variables <- function(x, name) {
  shown <- shown_columns(x, name)
  if (!is.data.frame(x)) return(stats::setNames(matrix_variables(x, shown), colnames(x)))
  warn_if_grouped(x, name)
  columns <- as.list(x)
  variables <- lapply(seq_along(columns), function(j) {
    column <- columns[[j]]
    if (NCOL(column) == 1 || inherits(column, "Surv")) {
      return(`names<-`(list(read_column(column, shown[j])), names(columns)[j]))
    }
    # A matrix within a data frame is spread out, as by as.matrix().
    inner <- column_variables(column, shown[j])
    stats::setNames(inner, paste(names(x)[j], names(inner) %||% seq_along(inner), sep = "."))
  })
  if (any(lengths(columns) != nrow(x))) check_same_rows(columns, shown)
  check_alignment(stats::setNames(columns, shown))
  do.call(c, variables)
}

matrix_variables <- function(x, shown) {
  n <- as.double(nrow(x))
  if (is.character(x)) return(lapply(seq_along(shown), function(j) read_column(x[, j], shown[j])))
  attr(x, "dim") <- NULL
  whole <- read_column(x, shown[1])
  lapply(seq_along(shown), function(j) take_rows(whole, (j - 1) * n + seq_len(n)))
}

# Returns their number. `shown` names the `parts`.
check_same_rows <- function(parts, shown) {
  n <- NROW(parts[[1]])
  for (k in seq_along(parts)) {
    if (NROW(parts[[k]]) == n) next
    abort(
      "`%s` and `%s` must have the same %s, not %s and %s.", shown[1], shown[k],
      if (has_columns(parts[[1]])) "number of rows" else "length", show_count(n),
      show_count(NROW(parts[[k]]))
    )
  }
  if (n < 2^31) return(n)
  abort("At most 2^31 - 1 items can be ranked. For more, tabulate them and use wtest_grouped().")
}

check_several_columns <- function(sample) {
  if (length(sample$roles) > 1) return(sample)
  name <- if (sample$has_formula) "formula" else "x"
  abort("`%s` must have a column for each of 2 or more rankings, but it has only 1.", name)
}
