# Reading a formula and its data.

evaluate_in_data <- function(expression, data, scope, name) {
  scope <- scope %||% globalenv()
  value_of <- function(variable) {
    tryCatch(eval(as.name(variable), data, scope), error = function(e) NULL)
  }
  # A misspelt column may find a function, such as `time` or `rank`.
  check_columns <- function(...) {
    is_absent <- function(variable) is.null(value_of(variable)) || is.function(value_of(variable))
    absent <- Filter(is_absent, variables_in(expression))
    if (length(absent) > 0 && length(names(data)) > 0) abort_no_column(absent[1], names(data), name)
  }
  if (is.call(expression)) {
    for (variable in variables_in(expression)) load_integer64_methods(value_of(variable), variable)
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

abort_no_column <- function(wanted, columns, name, data = "`data`") {
  nearest <- columns[order(utils::adist(wanted, columns, ignore.case = TRUE))]
  abort(
    "`%s` names %s, which is not a column of %s. Its columns, the nearest first, are %s.",
    name, show_name(wanted), data, show_list(show_name(nearest), 12)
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

# The terms are evaluated here, and not by model.frame(), which loses names, times and classes.
sample_in_formula <- function(input, shape) {
  if (!is.null(input$block)) {
    abort("With a formula, give the blocks after `|`, as in y ~ x | block, and not as `block`.")
  }
  formula <- input$formula
  data <- input$data
  columns <- if (is.list(data)) names(data)
  labelled <- formula_labels(formula, data, input$id, shape)
  terms <- formula_terms(formula, columns, labelled$column, shape)
  evaluate <- function(term) {
    if (is.list(term)) return(lapply(term, evaluate))
    evaluate_in_data(term, data, environment(formula), "formula")
  }
  given <- evaluate(terms$parts)
  names <- vapply(terms$parts, function(term) if (is.list(term)) "" else name_of(term), "")
  if ("item" %in% shape$needs) names[2] <- paste(names(terms$parts$item), collapse = ":")
  blocks <- if (length(terms$blocks) > 0) evaluate(terms$blocks)
  sample <- new_sample(given, unname(names), unname(names), shape, blocks)
  n <- NROW(sample$x)
  labels <- labelled$labels %||% if (is.data.frame(data)) attr(data, "row.names")
  is_unnamed <- is.integer(labels) && (!is.null(sample$items) || .row_names_info(data) < 0)
  if (length(labels) == n && !is_unnamed && !"item" %in% shape$needs) sample$items <- labels
  sample$columns <- c(sample$own, columns)
  sample$within <- names(blocks)
  sample
}

# The terms of each of the shape's `parts`, and those of the `blocks`. No dot takes in the column of
# `labels`.
formula_terms <- function(formula, columns, labels, shape) {
  sides <- formula_sides(formula)
  if (!is.null(sides$bar) && is.null(shape$block)) {
    abort("`formula` has blocks after `|`, which this function does not take. Use wtest().")
  }
  crossing <- c("*", ":", "/", "%in%")
  # ~ a * b can only mean two variables, and the labels of long ratings may be crossed.
  is_crossed <- "item" %in% shape$needs ||
    shape$unit == "pairs" && is.null(sides$left) && is_call_to(sides$right, crossing)
  left <- left_terms(sides$left)
  taken <- c(labels, all.vars(sides$left))
  right <- side_terms(sides$right, columns, c(taken, all.vars(sides$bar)), if (is_crossed) crossing)
  if (shape$noun == "ranker" && !"." %in% all.vars(formula)) {
    check_distinct_rankers(names(c(left, right)), "formula")
  }
  right <- right[!duplicated(right) & !right %in% left]
  blocks <- if (!is.null(sides$bar)) {
    side_terms(sides$bar, columns, c(taken, unlist(lapply(right, all.vars))), crossing)
  }
  if (!is.null(sides$bar) && length(blocks) == 0) abort("`formula` has no variable after `|`.")
  list(parts = shape$arrange(left, right), blocks = blocks[!duplicated(blocks)])
}

# As label_column(). With row names, one is sought only if a dot would take it for a ranking.
formula_labels <- function(formula, data, id, shape) {
  if ("item" %in% shape$needs) {
    if (is.null(id)) return(NULL)
    abort("`id` is for a column for each judge. A formula names its items itself.")
  }
  if (is.null(id) && has_row_names(data) && !"." %in% all.vars(formula)) return(NULL)
  label_column(data, id, "data", all.vars(formula))
}

# `data` as a list or an environment. Its groups may serve as blocks, or as the labels of ratings.
formula_data <- function(data, formula, shape) {
  if (is.null(data) || is.environment(data)) return(data)
  labels <- if ("item" %in% shape$needs) formula else formula_sides(formula)$bar
  warn_if_grouped(data, "data", all.vars(labels))
  if (is.list(data)) return(data)
  if (is_from_matrix_package(data, "data")) data <- as.matrix(data)
  if (is.matrix(data) && inherits(data, "integer64")) return(read_columns(data, "data"))
  if (!is.matrix(data) && !is.object(data)) {
    abort("`data` must be a data frame, matrix, list or environment, not %s.", show_value(data))
  }
  call_user("data", as.data.frame, data)
}
