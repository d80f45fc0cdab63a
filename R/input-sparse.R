# Matrices from the Matrix package. A sparse one goes to C++ as a dgCMatrix, still sparse.

is_sparse <- function(x) isS4(x) && inherits(x, "sparseMatrix")

# Like read_columns(), but a sparse matrix stays sparse.
read_any_columns <- function(x, name) {
  if (!is_from_matrix_package(x, name) || !is_sparse(x) || ncol(x) == 0) return(read_columns(x, name))
  for (class in c("CsparseMatrix", "generalMatrix", "dMatrix")) x <- methods::as(x, class)
  validity <- methods::validObject(x, test = TRUE, complete = TRUE)
  if (!isTRUE(validity)) abort("`%s` is not a valid sparse matrix: %s.", name, validity[1])
  x
}

is_from_matrix_package <- function(x, name = "x") {
  if (!isS4(x)) return(FALSE)
  load_methods(x, name)
  inherits(x, "Matrix")
}
