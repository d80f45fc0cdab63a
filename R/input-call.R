# The arguments that say what a test's data are. They mean the same in every test, so the reader
# takes them from the test's own frame, and no test has to pass them on.

reader_arguments <- c(
  "x", "y", "z", "data", "subset", "na.action", "id", "top", "digits", "block", "group", "reference"
)

# These may name columns of the data, so they wait for look_up().
looked_up_arguments <- "subset"

reader_symbols <- lapply(stats::setNames(nm = reader_arguments), as.name)
missing_calls <- lapply(reader_symbols, function(symbol) call("missing", symbol))
substitute_call <- call("substitute", as.call(c(quote(list), reader_symbols)))

# The first line of every test of columns. Returns those of these arguments that the user gave, and
# their `expressions`. A formula and its data, in whichever places, become `formula` and `data`.
test_input <- function() {
  frame <- parent.frame()
  calls <- missing_calls[match(names(frame), reader_arguments, 0L)]
  given <- names(calls)[!eval(as.call(c(c, calls)), frame)]
  waits <- match(given, looked_up_arguments, 0L) > 0
  input <- mget(given[!waits], frame)
  input$expressions <- as.vector(eval(substitute_call, frame), "list")
  if (any(waits)) input$waiting <- list(names = given[waits], test = frame, user = parent.frame(2))
  if (is.numeric(input$x) && !is.call(input$y) && !is.matrix(input$x)) return(input)
  with_formula(input, frame, formals(sys.function(sys.parent())))
}

with_formula <- function(input, frame, defaults) {
  taken <- if (names(defaults)[2] == "y") list(y = input$y) else second_in_options(frame, defaults)
  two <- list(input$x, taken[[1]])
  if (inherits(two[[2]], "formula")) two <- rev(two)
  if (!inherits(two[[1]], "formula")) return(input)
  input[names(taken)] <- NULL
  if (length(c(input$y, input$z, input$group)) > 0 || !is.null(two[[2]]) && !is.null(input$data)) {
    abort("A formula is followed only by its data. Name the other arguments, as in method = ...")
  }
  input$data <- input$data %||% two[[2]]
  c(input, formula = two[[1]])
}

# In f(formula, data) and f(data, formula), a test with no `y` in second place gets the second as the
# first option that the user did not name. This returns it under that name, and gives the option its
# default back. A statistic that came next moves up to `method`, and the option it was in is NULL.
second_in_options <- function(frame, defaults) {
  options <- names(defaults)[2:(match("...", names(defaults)) - 1)]
  given <- Filter(function(name) !eval(call("missing", as.name(name)), frame), options)
  is_data <- function(value) mode(value) %in% c("list", "environment") || is.matrix(value)
  is_second <- function(value) {
    if (inherits(value, "wtest_statistic")) return(FALSE)
    inherits(value, "formula") || is_data(value) && inherits(frame$x, "formula")
  }
  taken <- utils::head(Filter(is_second, mget(given, frame)), 1)
  if (length(taken) == 0) return(NULL)
  frame[[names(taken)]] <- eval(defaults[[names(taken)]])
  third <- if (names(taken) == "method" && options[2] %in% given) frame[[options[2]]]
  own_choices <- c("largest", "smallest", stats::p.adjust.methods)
  if (is.null(third) || is.character(third) && !anyNA(charmatch(third, own_choices))) return(taken)
  frame$method <- third
  frame[[options[2]]] <- eval(defaults[[options[2]]])
  replace(taken, options[2], list(NULL))
}

# The value of an argument such as `subset`, or NULL. Its names are sought first in a formula's data
# or, without a formula, among the columns of `x` or `y`.
look_up <- function(input, name) {
  if (!name %in% input$waiting$names) return(NULL)
  expression <- input$expressions[[name]]
  formula <- input$formula
  if (!is.null(formula)) return(evaluate_in_data(expression, input$data, environment(formula), name))
  is_used <- function(part) colnames(part) %in% variables_in(expression)
  data <- Find(function(part) any(is_used(part)), list(input$x, input$y))
  if (is.null(data)) return(call_user(name, function() input$waiting$test[[name]]))
  if (!is.data.frame(data)) data <- as.data.frame(as.matrix(data[, is_used(data), drop = FALSE]))
  evaluate_in_data(expression, data, input$waiting$user, name)
}

# The `own` names and the `labels` of the arguments in a call. deparse() is slow, and a loop of small
# tests has the same call each time.
names_in_call <- function(call) {
  find <- function() {
    own <- vapply(call, own_name, "", USE.NAMES = FALSE)
    labels <- vapply(call, name_of, "", USE.NAMES = FALSE)
    list(own = own, labels = labels, is_suggestive = any(nzchar(kind_by_name(own))))
  }
  # do.call() puts the data themselves in the call.
  if (is.language(call[[1]]) && is.language(call[[length(call)]])) cached(call, find()) else find()
}

# The name that an argument had for the user, as in d$rank, d[["rank"]] or rank[kept].
own_name <- function(expression) {
  if (is.name(expression)) return(as.character(expression))
  if (!is_call_to(expression, c("$", "@", "[[", "["))) return("")
  last <- as.list(expression)[length(expression)]
  is_named <- is_call_to(expression, c("$", "@")) || is.character(last[[1]])
  if (is_named) as.character(last[[1]])[1] else own_name(expression[[2]])
}
