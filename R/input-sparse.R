# Matrices from the Matrix package. A sparse one goes to C++ as a dgCMatrix, still sparse.

is_sparse <- function(x) isS4(x) && inherits(x, "sparseMatrix")

# Like as_columns(), but a sparse matrix stays sparse.
as_any_columns <- function(x, name, digits = NULL) {
  if (!is_from_matrix_package(x)) return(as_columns(x, name, digits))
  if (!is_sparse(x)) return(as_columns(as.matrix(x), name, digits))
  if (ncol(x) == 0) abort("`%s` has no columns.", name)
  for (class in c("CsparseMatrix", "generalMatrix", "dMatrix")) x <- methods::as(x, class)
  validity <- methods::validObject(x, test = TRUE, complete = TRUE)
  if (!isTRUE(validity)) abort("`%s` is not a valid sparse matrix: %s.", name, validity[1])
  if (!is.null(digits)) x@x <- rounded(x@x, digits)
  x
}

is_from_matrix_package <- function(x, name = "x") {
  if (!isS4(x)) return(FALSE)
  load_methods(x, name)
  inherits(x, "Matrix")
}

complete_rows <- function(x) {
  if (!is_sparse(x)) return(stats::complete.cases(x))
  !seq_len(nrow(x)) %in% (x@i[is.na(x@x)] + 1)
}
