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
  input$expressions <- eval(substitute_call, frame)
  if (any(waits)) input$waiting <- list(names = given[waits], test = frame, user = parent.frame(2))
  if (is.numeric(input$x) && is.null(dim(input$x))) return(input)
  with_formula(input, frame, formals(sys.function(sys.parent())))
}

with_formula <- function(input, frame, defaults) {
  two <- list(input$x, second_argument(frame, defaults, inherits(input$x, "formula")))
  input[names(two[[2]])] <- NULL
  two[2] <- list(two[[2]][[1]])
  if (inherits(two[[2]], "formula")) two <- rev(two)
  if (!inherits(two[[1]], "formula")) return(input)
  if (!is.null(c(input$y[0], input$z[0], input$group[0])) ||
        !is.null(two[[2]]) && !is.null(input$data)) {
    abort("A formula is followed only by its data. Name the other arguments, as in method = ...")
  }
  input$formula <- two[[1]]
  input$data <- input$data %||% two[[2]]
  input
}

# In f(formula, data) and f(data, formula), R matches the second to `y` or, if the test has none in
# that place, to the first option that the user did not name. This returns it, in a list under that
# name, and gives the option its default back. A statistic that came next moves up to `method`.
second_argument <- function(frame, defaults, has_formula) {
  options <- names(defaults)[2:(match("...", names(defaults)) - 1)]
  if (options[1] == "y") options <- "y"
  given <- Filter(function(name) !eval(call("missing", as.name(name)), frame), options)
  is_second <- function(name) {
    value <- frame[[name]]
    is_data <- name == "y" || mode(value) %in% c("list", "environment") || is.matrix(value)
    inherits(value, "formula") || has_formula && is_data && !inherits(value, "wtest_statistic")
  }
  name <- Find(is_second, given)
  if (is.null(name) || name == "y") return(if (!is.null(name)) mget(name, frame))
  taken <- mget(name, frame)
  frame[[name]] <- eval(defaults[[name]])
  if (name != "method" || !options[2] %in% given) return(taken)
  third <- frame[[options[2]]]
  own_choices <- c("largest", "smallest", stats::p.adjust.methods)
  if (is.character(third) && all(!is.na(charmatch(third, own_choices)))) return(taken)
  frame$method <- third
  frame[[options[2]]] <- eval(defaults[[options[2]]])
  c(taken, stats::setNames(list(NULL), options[2]))
}

# The value of an argument such as `subset`, or NULL. Its names are sought first in a formula's data
# or, without a formula, among the columns of `x` or `y`.
look_up <- function(input, name) {
  if (!name %in% input$waiting$names) return(NULL)
  expression <- input$expressions[[name]]
  if (!is.null(input$formula)) {
    return(evaluate_in_data(expression, input$data, environment(input$formula), name))
  }
  has_variable <- function(part) any(variables_in(expression) %in% colnames(part))
  data <- Find(has_variable, list(input$x, input$y))
  if (is.null(data)) return(call_user(name, function() input$waiting$test[[name]]))
  if (!is.data.frame(data)) {
    data <- read_columns(data[, colnames(data) %in% all.vars(expression), drop = FALSE], name)
  }
  evaluate_in_data(expression, as.data.frame(data), input$waiting$user, name)
}
