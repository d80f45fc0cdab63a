# The arguments that say what a test's data are. They mean the same in every test, so the reader
# takes them from the test's own frame, and no test has to pass them on.

# These may name columns of the data, so they wait for look_up().
looked_up_arguments <- c("subset", "cluster", "weights", "average.by", "covariates")

reader_arguments <- c(
  "x", "y", "z", "data", "na.action", "id", "top", "digits", "block", "group", "reference",
  "covariate.model", looked_up_arguments
)

# For each, the code that fetches it if it was given.
fetches <- lapply(reader_arguments, function(name) {
  value <- if (name %in% looked_up_arguments) sprintf("substitute(%s)", name) else name
  str2lang(sprintf("if (!missing(%1$s)) list(%1$s = %2$s)", name, value))
})

# The first line of every test of columns. Returns those of these arguments that the user gave, and
# their `expressions`. A formula and its data, in whichever places, become `formula` and `data`.
test_input <- function() {
  frame <- parent.frame()
  input <- eval(as.call(c(c, fetches[reader_arguments %in% names(frame)])), frame)
  input$expressions <- substitute(list(x = x, y = y, z = z, block = block, group = group), frame)
  if (length(input) == 3 && is.numeric(input$x) && is.numeric(input$y)) return(input)
  if (any(looked_up_arguments %in% names(input))) input$frames <- list(frame, parent.frame(2))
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

# In f(formula, data) and f(data, formula), a test with no `y` in second place gets the second as
# the first option that the user did not name. This returns it under that name, and resets the
# option. A statistic that came next moves up to `method`, and its option is reset and listed too.
second_in_options <- function(frame, defaults) {
  options <- names(defaults)[2:(match("...", names(defaults)) - 1)]
  given <- Filter(function(name) !eval(call("missing", as.name(name)), frame), options)
  is_second <- function(value) {
    is_data <- is.list(value) && !inherits(value, "wtest_statistic") || is.environment(value)
    inherits(value, "formula") || inherits(frame$x, "formula") && (is_data || has_columns(value))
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

# The `own` names and the `labels` of a list of arguments. deparse() is slow, and a loop of small
# tests has the same call each time, unless do.call() has put the data themselves in it.
names_in_call <- function(arguments) {
  for (argument in arguments) if (!is.language(argument)) return(find_names(arguments))
  cached(arguments, find_names(arguments), "names")
}

find_names <- function(arguments) {
  own <- vapply(arguments, own_name, "", USE.NAMES = FALSE)
  labels <- vapply(arguments, name_of, "", USE.NAMES = FALSE)
  name <- paste(labels, collapse = " and ")
  list(own = own, labels = labels, name = name, is_suggestive = any(nzchar(suggested_by_name(own))))
}

# The name that an argument had for the user, as in d$rank, d[["rank"]] or rank[kept].
own_name <- function(expression) {
  if (is.name(expression)) return(as.character(expression))
  if (!is_call_to(expression, c("$", "@", "[[", "["))) return("")
  last <- as.list(expression)[length(expression)]
  is_named <- is_call_to(expression, c("$", "@")) || is.character(last[[1]])
  if (is_named) as.character(last[[1]])[1] else own_name(expression[[2]])
}
