# Reading several columns: a matrix, a data frame or a list of vectors.

has_columns <- function(x) length(dim(x)) == 2 || is.list(x) && !is.object(x) && any(lengths(x) > 1)

# A plain matrix of numbers stays whole, as it may be large. Anything else becomes a data frame of
# variables. A lone vector is one column without a name.
read_columns <- function(x, name) {
  if (is_from_matrix_package(x, name)) x <- as.matrix(x)
  if (!has_columns(x) && nzchar(name)) return(as_frame(list(read_column(x, name))))
  if (identical(ncol(x), 0L)) abort("`%s` has no columns.", name)
  if (is.matrix(x) && is.numeric(x) && !is.object(x)) x else as_frame(column_variables(x, name))
}

# Unlike list2DF(), this leaves columns without names as they are.
as_frame <- function(variables) {
  structure(variables, row.names = .set_row_names(length(variables[[1]])), class = "data.frame")
}

column_names <- function(x) with_blanks_numbered(colnames(x) %||% character(ncol(x)))

# What messages call the columns of the argument `name`, which is "" for the terms of a formula.
shown_columns <- function(x, name) {
  labels <- if (is.list(x) && !is.matrix(x)) names(x) else colnames(x)
  if (!nzchar(name)) return(labels)
  if (!is.null(labels)) return(paste0(name, "$", with_blanks_numbered(labels)))
  if (is.null(dim(x))) sprintf("%s[[%d]]", name, seq_along(x)) else sprintf("%s[, %d]", name, seq_len(ncol(x)))
}

# The columns as a list of variables.
column_variables <- function(x, name) {
  shown <- shown_columns(x, name)
  if (is.matrix(x)) return(stats::setNames(matrix_variables(x, shown), colnames(x)))
  warn_if_grouped(x, name)
  columns <- as.list(x)
  variables <- lapply(seq_along(columns), function(j) {
    column <- columns[[j]]
    if (NCOL(column) == 1 || inherits(column, "Surv")) {
      return(stats::setNames(list(read_column(column, shown[j])), names(x)[j]))
    }
    # A matrix within a data frame is spread out, as by as.matrix().
    inner <- column_variables(column, shown[j])
    stats::setNames(inner, paste(names(x)[j], names(inner) %||% seq_along(inner), sep = "."))
  })
  check_same_rows(lapply(variables, `[[`, 1), shown)
  check_alignment(stats::setNames(columns, shown))
  do.call(c, variables)
}

matrix_variables <- function(x, shown) {
  n <- as.double(nrow(x))
  if (ncol(x) == 0) return(list())
  if (is.character(x)) return(lapply(seq_along(shown), function(j) read_column(x[, j], shown[j])))
  attr(x, "dim") <- NULL
  whole <- read_column(x, shown[1])
  lapply(seq_along(shown), function(j) take_rows(whole, (j - 1) * n + seq_len(n)))
}

check_several_columns <- function(sample) {
  if (length(sample$roles) > 1) return(sample)
  abort(
    "`%s` must have a column for each of 2 or more rankings, but it has only 1.",
    if (is.null(sample$calls)) "formula" else "x"
  )
}
