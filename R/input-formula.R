# Reading a formula, its data and `subset`.

# `data` as a list or an environment. Its groups may serve as blocks, or as the labels of ratings.
formula_data <- function(input, shape) {
  data <- input$data
  if (is.null(data)) return(NULL)
  if (is.null(input$formula)) abort("`data` goes with a formula. Give one, or use with(data, ...).")
  labels <- if (is_long(shape)) input$formula else formula_sides(input$formula)$bar
  named <- unlist(lapply(input[intersect(study_arguments, names(input))], all.vars))
  warn_if_grouped(data, "data", c(all.vars(labels), named))
  if (is.list(data) || is.environment(data)) return(data)
  data <- as_dense(data, "data")
  if (is.matrix(data) && inherits(data, "integer64")) return(read_columns(data, "data"))
  if (!is.matrix(data) && !is.object(data)) {
    abort("`data` must be a data frame, matrix, list or environment, not %s.", show_value(data))
  }
  call_user("data", as.data.frame, data)
}

# The terms are evaluated here, and not by model.frame(), which loses names, times and classes.
sample_in_formula <- function(input, shape) {
  if (!is.null(input$block)) {
    abort("With a formula, give the blocks after `|`, as in y ~ x | block, and not as `block`.")
  }
  data <- input$data
  columns <- if (is.list(data)) names(data)
  items <- formula_items(input, shape)
  terms <- formula_terms(input$formula, columns, c(items$column, input$taken), shape)
  evaluate <- function(term) {
    if (is.list(term)) return(as_frame(lapply(term, evaluate), "formula_terms"))
    evaluate_in_data(term, input, "formula")
  }
  name <- function(term) if (is.list(term)) show_list(names(term)) else name_of(term)
  names <- vapply(terms$parts, name, "", USE.NAMES = FALSE)
  blocks <- if (!is.null(terms$blocks)) lapply(terms$blocks, evaluate)
  sample <- new_sample(lapply(terms$parts, evaluate), names, names, names, shape, blocks)
  n <- NROW(sample$x)
  is_better <- is.character(items$labels) || is.null(sample$items)
  if (is_better && length(items$labels) == n) sample$items <- items$labels
  sample$columns <- c(sample$own, columns)
  sample$within <- names(blocks)
  # A last row of totals may be marked in any column of text.
  marks_total <- function(x) is_unordered(x) && length(x) == n && any(x[n] %in% total_labels)
  if (is.list(data)) sample$captions <- as.vector(Find(marks_total, data))
  sample
}

# As label_column(), or else the row names. With those, a column of labels is sought only if a dot
# would take it for a ranking.
formula_items <- function(input, shape) {
  data <- input$data
  id <- input$id
  used <- c(all.vars(input$formula), input$taken)
  if (is_long(shape)) {
    if (is.null(id)) return(NULL)
    abort("`id` is for a column for each judge. A formula names its items itself.")
  }
  rows <- if (is.data.frame(data) && .row_names_info(data) > 0) attr(data, "row.names")
  is_sought <- !is.null(id) || !is.character(rows) || "." %in% used
  (if (is_sought) label_column(data, id, "data", used)) %||% list(labels = rows)
}

evaluate_in_data <- function(expression, input, name) {
  data <- input$data
  scope <- attr(input$formula, ".Environment") %||% input$frames[[2]] %||% globalenv()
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
    for (variable in variables_in(expression)) load_methods(value_of(variable), variable, TRUE)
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

# As in cor.test(), the argument after a formula's data is `subset`, where wcor() has `method`.
abort_statistic_as_subset <- function() {
  abort("`subset` was given a statistic. Name that argument, as in method = \"spearman\".")
}

# A row for which `subset` is NA is dropped as incomplete.
with_subset <- function(sample, input, na.action) {
  subset <- look_up(input, "subset")
  if (is.null(subset)) return(sample)
  if (inherits(subset, "wtest_statistic")) abort_statistic_as_subset()
  if (is.character(subset)) {
    names <- if (any(subset %in% rownames(input$data))) rownames(input$data) else sample$items
    for (name in setdiff(subset, names)) {
      if (tolower(name) %in% statistic_names()) abort_statistic_as_subset()
      abort("`subset` names %s, which is not a row of the data.", show_value(name))
    }
    subset <- match(subset, names)
  }
  rows <- subset_rows(subset, NROW(sample$x))
  if (anyNA(rows) && identical(na.action, stats::na.fail)) abort_missing_left(na.action)
  sample$dropped <- sum(is.na(rows))
  without_empty_blocks(sample_rows(sample, rows[!is.na(rows)]))
}

without_empty_blocks <- function(sample) {
  if (!is.null(sample$block)) sample$block <- droplevels(sample$block)
  sample
}

subset_rows <- function(subset, n) {
  if (!is.logical(subset) && !is_numeric_column(subset)) {
    abort(
      "`subset` must be a condition such as group == \"a\", row numbers or row names, not %s.",
      show_value(subset)
    )
  }
  subset <- if (is.logical(subset)) as.vector(unclass(subset)) else as_numbers(subset, "subset")
  if (is.logical(subset) && length(subset) > 0 && n %% length(subset) != 0) {
    warn(
      "`subset` has %s values for %s rows. Write it with the columns of `data`.",
      show_count(length(subset)), show_count(n), class = "wtest_misaligned"
    )
  }
  call_user("subset", function() seq_len(n)[subset])
}
