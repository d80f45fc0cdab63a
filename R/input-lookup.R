# Arguments that may name columns of the data, such as `subset`, `cluster` and `covariates`.

# The value of an argument such as `subset`, or NULL. Its names are sought first in a formula's data
# or, without a formula, among the columns of `x` or `y`. `frames` are the test's and its caller's.
# With a formula, the rest are sought where it was written, as by lm(). If `is_lazy`, an argument
# that names no column is first evaluated where it was itself written.
look_up <- function(input, name, is_lazy = FALSE) {
  expression <- input[[name]]
  if (is.null(expression)) return(NULL)
  as_given <- function() input$frames[[1]][[name]]
  data <- if (!is_call_to(expression, "~")) data_for(expression, input)
  if (is.null(input$formula)) {
    if (is.null(data)) return(call_user(name, as_given))
    return(evaluate_in_data(expression, list(data = data, frames = input$frames), name))
  }
  value <- if (is_lazy && is.null(data)) tryCatch(list(as_given()), error = function(e) NULL)
  is_found <- !is.null(value) && !is.function(value[[1]])
  if (is_found) value[[1]] else evaluate_in_data(expression, input, name)
}

data_columns <- function(input) {
  if (!is.null(input$formula)) return(names(input$data))
  c(columns_of_part(input$x), columns_of_part(input$y))
}

columns_of_part <- function(part) if (is.list(part)) names(part) else colnames(part)

# The data that have a column which the expression names, or NULL.
data_for <- function(expression, input) {
  variables <- variables_in(expression)
  if (!is.null(input$formula)) return(if (any(variables %in% names(input$data))) input$data)
  data <- Find(function(part) any(columns_of_part(part) %in% variables), list(input$x, input$y))
  if (is.null(data) || is.list(data)) return(data)
  as.data.frame(as.matrix(data[, colnames(data) %in% variables, drop = FALSE]))
}

# An argument of a study as a named list of `variables`, with the `columns` of the data that they
# use. It may be an expression, a one-sided formula or the names of columns.
look_up_all <- function(name, input) {
  expression <- input[[name]]
  if (name == "covariates" && is_call_to(expression, "+")) {
    abort("`covariates` is the sum %1$s. To adjust for each, write ~ %1$s.", name_of(expression))
  }
  value <- look_up(input, name, is_lazy = TRUE)
  known <- data_columns(input)
  is_names <- is.character(value) && length(value) %in% seq_along(known) &&
    (length(value) == 1 || all(value %in% known))
  if (is_names) value <- stats::reformulate(sprintf("`%s`", value), env = emptyenv())
  if (inherits(value, "formula")) return(formula_variables(value, name, input))
  if (is.null(value)) return(warn_if_misspelt(expression, name, input))
  label <- if (is.language(expression)) name_of(expression) else name
  list(
    variables = spread_variables(value, label), columns = intersect(variables_in(expression), known)
  )
}

formula_variables <- function(formula, name, input) {
  if (length(formula) == 3 || !is.null(formula_sides(formula)$bar)) {
    abort("`%s` must be a formula with one side and no bar, as in ~ a + b.", name)
  }
  others <- if (!is.null(input$formula)) setdiff(data_columns(input), all.vars(input$formula))
  dot <- if (length(others) > 0) as_frame(stats::setNames(as.list(others), others))
  terms <- call_user(name, stats::terms, formula, data = dot)
  uses <- attr(terms, "factors") > 0
  if (length(uses) == 0) return(NULL)
  expressions <- as.list(attr(terms, "variables"))[-1][rowSums(uses) > 0]
  spread <- lapply(expressions, function(expression) {
    source <- list(data = data_for(expression, input) %||% input$data, formula = formula)
    if (is.null(source$data)) source$data <- Find(is.data.frame, list(input$x, input$y))
    spread_variables(evaluate_in_data(expression, source, name), name_of(expression))
  })
  list(
    variables = do.call(c, spread), columns = unlist(lapply(expressions, variables_in)),
    interactions = interactions_of(uses[rowSums(uses) > 0, , drop = FALSE], lengths(spread))
  )
}

# A named list of the columns of a matrix, data frame or list, or of a lone vector.
spread_variables <- function(value, label) {
  value <- as_dense(value, label)
  if (is.list(value) && !is.object(value) && any(lengths(value) > 1)) value <- as_frame(value)
  if (!has_columns(value) || inherits(value, "Surv")) return(stats::setNames(list(value), label))
  column <- function(j) if (is.list(value)) value[[j]] else value[, j]
  columns <- lapply(seq_len(ncol(value)), column)
  names <- colnames(value) %||% character(ncol(value))
  is_unnamed <- is.na(names) | !nzchar(names) | is_number(names)
  names[is_unnamed] <- sprintf("%s[, %d]", label, which(is_unnamed))
  do.call(c, unname(Map(spread_variables, columns, names)))
}

# NULL means that there is none, but a misspelt column gives NULL too.
warn_if_misspelt <- function(expression, name, input) {
  if (!is_call_to(expression, "$")) return(NULL)
  scope <- attr(input$formula, ".Environment") %||% input$frames[[2]]
  if (is.data.frame(tryCatch(eval(expression[[2]], scope), error = function(e) NULL))) {
    warn("`%s` is ignored, as %s is NULL. Is the column misspelt?", name, name_of(expression))
  }
  NULL
}
