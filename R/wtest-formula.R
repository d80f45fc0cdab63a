#' @rdname wtest
#' @export
wtest.formula <- function(formula, data, subset, na.action = na.omit, ...) {
  frame <- formula_frame(
    formula, if (!missing(data)) data, if (!missing(subset)) substitute(subset), na.action
  )
  has_blocks <- length(frame$blocks) > 0
  if ("block" %in% ...names()) {
    abort("With a formula, give the blocks after `|`, as in y ~ x | block, and not as `block`.")
  }
  variables <- frame$variables
  if (!is.null(frame$items)) names(variables[[1]]) <- frame$items
  # Their levels have been checked, under the names that the user knows.
  result <- withCallingHandlers(
    wtest.default(
      x = variables[[1]], y = variables[[2]], ..., block = if (has_blocks) frame$blocks
    ),
    wtest_text_order = function(w) invokeRestart("muffleWarning"),
    wtest_missing_label = function(w) invokeRestart("muffleWarning")
  )
  result$data.name <- paste(names(variables), collapse = " and ")
  if (has_blocks) result$data.name <- within_blocks(result$data.name, names(frame$blocks))
  result$n.dropped <- result$n.dropped + frame$dropped
  result
}

# Returns the `variables` x and y, the `blocks` after `|` as factors, both as named lists on the
# same rows, any names of those `items`, and the number of rows that `na.action` has `dropped`.
# Incomplete rows may remain, for the caller to drop. model.frame() is not used, as it loses names,
# times and classes.
formula_frame <- function(formula, data, subset, na.action) {
  parts <- split_at_bar(formula)
  data <- formula_data(data, all.vars(parts$blocks))
  scope <- environment(formula) %||% globalenv()
  calls <- formula_variables(parts$formula, data)
  if (length(calls) != 2) {
    abort("`formula` must name two variables, as in ~ x + y or y ~ x, not %d.", length(calls))
  }
  if (length(formula) == 3) calls <- calls[2:1]
  if (!is.null(parts$blocks)) calls <- c(calls, formula_variables(parts$blocks, data))

  read <- function(given) {
    given[-(1:2)] <- Map(as_block, given[-(1:2)], names(given)[-(1:2)])
    variables <- as_variables(c(given[1:2], lapply(given[-(1:2)], as.integer)))
    replace(variables, -(1:2), given[-(1:2)])
  }
  given <- lapply(calls, evaluate_in_data, data, scope, "formula")
  variables <- read(given)
  items <- formula_items(given, data)
  rows <- if (!is.null(subset)) evaluate_in_data(subset, data, scope, "subset")
  if (!is.null(rows)) {
    rows <- subset_rows(rows, length(variables[[1]]), rownames(data))
    variables <- lapply(variables, take_rows, rows)
    items <- items[rows]
  }
  # cor.test() drops what `na.action` leaves.
  acted <- with_na_action(variables, na.action %||% stats::na.omit, items, TRUE, read)
  list(
    variables = acted$variables[1:2], blocks = acted$variables[-(1:2)], dropped = acted$dropped,
    items = if (!is.null(items)) acted$items
  )
}

# Row numbers are not names.
formula_items <- function(given, data) {
  rows <- if (is.data.frame(data)) .row_names_info(data, 0L)
  if (is.character(rows) && length(rows) == NROW(given[[1]])) return(rows)
  item_names(given[[1]]) %||% item_names(given[[2]])
}

formula_data <- function(data, block_names) {
  if (is.null(data) || is.environment(data)) return(data)
  warn_if_grouped(data, "data", block_names)
  if (is.list(data)) return(data)
  if (is.matrix(data) && inherits(data, "integer64")) {
    return(list2DF(column_variables(data, "data")))
  }
  if (!is.matrix(data) && !is.object(data)) {
    abort("`data` must be a data frame, matrix, list or environment, not %s.", show_value(data))
  }
  call_user("data", as.data.frame, data)
}

is_call_to <- function(expression, names) {
  is.call(expression) && is.name(expression[[1]]) && as.character(expression[[1]]) %in% names
}

# The formula without its blocks, and a formula of the `blocks` if there are any.
split_at_bar <- function(formula) {
  right <- formula[[length(formula)]]
  while (is_call_to(right, "(")) right <- right[[2]]
  if (!is_call_to(right, "|")) return(list(formula = formula))
  formula[[length(formula)]] <- right[[2]]
  list(formula = formula, blocks = stats::as.formula(call("~", right[[3]])))
}

# The expressions for the variables, named as in a model frame.
formula_variables <- function(formula, data) {
  terms <- call_user("formula", stats::terms, formula, data = data)
  calls <- as.list(attr(terms, "variables"))[-1]
  for (variable in calls) {
    while (is_call_to(variable, "(")) variable <- variable[[2]]
    if (is_call_to(variable, c("|", "||"))) {
      abort(
        "`formula` has %1$s as a variable. Blocks follow a single `|` at the end, as in
        y ~ x | block. For a logical or, write I(%1$s).",
        name_of(variable)
      )
    }
  }
  stats::setNames(calls, vapply(calls, name_of, ""))
}

evaluate_in_data <- function(expression, data, scope, name) {
  look_up <- function(variable) {
    tryCatch(eval(as.name(variable), data, scope), error = function(e) NULL)
  }
  # A misspelt column may find a function, such as `time` or `rank`.
  check_columns <- function(...) {
    is_absent <- function(variable) is.null(look_up(variable)) || is.function(look_up(variable))
    absent <- Filter(is_absent, variables_in(expression))
    if (length(absent) > 0 && length(names(data)) > 0) abort_no_column(absent[1], names(data), name)
  }
  if (is.call(expression)) {
    for (variable in variables_in(expression)) load_integer64_methods(look_up(variable), variable)
  }
  value <- call_user(name, function() {
    withCallingHandlers(eval(expression, data, scope), error = check_columns)
  })
  if (is.function(value)) check_columns()
  value
}

# As all.vars(), but without what follows `$` or lies within a function.
variables_in <- function(expression) {
  if (!is.call(expression)) return(all.vars(expression))
  if (is_call_to(expression, c("function", "::"))) return(character())
  arguments <- if (is_call_to(expression, c("$", "@"))) expression[2] else expression[-1]
  unique(unlist(lapply(as.list(arguments), variables_in)))
}

abort_no_column <- function(wanted, columns, name) {
  nearest <- columns[order(utils::adist(wanted, columns, ignore.case = TRUE))]
  abort(
    "`%s` names %s, which is not a column of `data`. Its columns, the nearest first, are %s.",
    name, show_name(wanted), show_list(show_name(nearest), 12)
  )
}

# Row numbers, with NA where `subset` is NA.
subset_rows <- function(subset, n, row_names) {
  if (inherits(subset, "integer64")) subset <- integer64_numbers(subset)
  if (is.character(subset)) {
    unknown <- setdiff(subset, row_names)
    if (length(unknown) > 0) {
      abort("`subset` names %s, which is not a row of `data`.", show_value(unknown[1]))
    }
    return(match(subset, row_names))
  }
  if (!is.logical(subset) && !is.numeric(subset)) {
    abort(
      "`subset` must be a condition such as group == \"a\", row numbers or row names, not %s.",
      show_value(subset)
    )
  }
  subset <- as.vector(unclass(subset))
  if (is.logical(subset) && length(subset) > 0 && n %% length(subset) != 0) {
    warn(
      "`subset` has %s values for %s rows. Write it with the columns of `data`.",
      show_count(length(subset)), show_count(n), class = "wtest_misaligned"
    )
  }
  call_user("subset", function() seq_len(n)[subset])
}
