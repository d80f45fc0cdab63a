# Missing values, and the user's `na.action`.

# NULL if the user gave none. A formula follows options(na.action), as in cor.test(), but the usual
# value of that is no request to drop more than the test does anyway.
chosen_na_action <- function(input) {
  action <- input$na.action %||% if (!is.null(input$formula)) getOption("na.action")
  if (is.null(action)) return(NULL)
  if (is.character(action) && length(action) == 1) {
    action <- get0(action, globalenv(), mode = "function") %||%
      get0(action, asNamespace("stats"), mode = "function") %||% action
  }
  check_function(action, "na.action", "function such as na.omit, or its name")
  if (!is.null(input$na.action) || !is_omitting_action(action)) action
}

is_omitting_action <- function(na.action) {
  identical(na.action, stats::na.omit) || identical(na.action, stats::na.exclude)
}

# These change nothing in complete data.
is_standard_action <- function(na.action) {
  is_omitting_action(na.action) || identical(na.action, stats::na.fail) ||
    identical(na.action, stats::na.pass)
}

is_missing <- function(variable) {
  is.na(if (inherits(variable, "integer64")) integer64_numbers(variable) else variable)
}

# How many values are missing in each row of a part.
missing_in_rows <- function(x) {
  if (is.data.frame(x)) return(Reduce(`+`, lapply(x, is_missing)))
  if (is_sparse(x)) return(Matrix::rowSums(is.na(x)))
  if (is.matrix(x)) rowSums(is.na(x)) else is_missing(x)
}

missing_in_parts <- function(sample, parts) {
  counts <- 0L
  for (x in sample[parts]) if (!is.null(x)) counts <- counts + missing_in_rows(x)
  if (length(counts) == NROW(sample$x)) counts else integer(NROW(sample$x))
}

# Rows that the action would only omit are left to complete_sample(), which can then see what is
# lost. As in cor.test(), the action of a formula may leave missing values. So may that of a table.
after_na_action <- function(sample, na.action, shape) {
  checked <- shape$complete %||% sample$parts
  changed <- if (is_standard_action(na.action)) sample else after_own_action(sample, na.action)
  if (is.null(changed) || is_omitting_action(na.action)) return(c(sample, list(complete = checked)))
  may_pass <- sample$has_formula || is.null(shape$complete)
  if (may_pass && !identical(na.action, stats::na.fail)) return(changed)
  is_left <- any(missing_in_parts(changed, c(checked, "block")) > 0)
  if (is_left || anyNA(study_variables(changed$study), TRUE)) abort_missing_left(na.action)
  changed
}

abort_missing_left <- function(na.action) {
  if (identical(na.action, stats::na.fail)) {
    abort("The data have missing values, and `na.action` is na.fail. Use na.omit to drop them.")
  }
  abort("`na.action` left missing values, which cannot be ranked. Use na.omit to drop them.")
}

# NULL if a function of the user's does just what na.omit would.
after_own_action <- function(sample, na.action) {
  if (is_sparse(sample$x) || is_sparse(sample$y)) {
    abort("A function of your own as `na.action` needs a dense matrix. Use na.omit or na.fail.")
  }
  as_list <- function(x) {
    if (is.matrix(x)) matrix_variables(x, column_names(x)) else if (is.list(x)) x else list(x)
  }
  variables <- do.call(c, lapply(unname(sample[sample$parts]), as_list))
  names(variables) <- if (is.null(sample$columns)) sample$roles else sample$own
  study <- study_variables(sample$study)
  variables <- c(variables, sample$block, study)
  roles <- c(sample$roles, rep(c("block", "study"), c(length(sample$block), length(study))))
  frame <- frame_after_action(variables, na.action, if (is.character(sample$items)) sample$items)
  is_labels <- roles == "block" | roles == "study" & vapply(variables, is.factor, TRUE)
  changed <- Map(read_column, frame, names(frame), is_labels)
  complete <- which(missing_in_rows(as_frame(variables)) == 0)
  if (identical(changed, lapply(variables, take_rows, complete))) return(NULL)

  sample$dropped <- sample$dropped + max(NROW(sample$x) - nrow(frame), 0L)
  sample$study <- with_study_variables(sample$study, changed[roles == "study"])
  for (part in setdiff(roles, "study")) {
    columns <- stats::setNames(changed[roles == part], colnames(sample[[part]]))
    sample[[part]] <- if (has_columns(sample[[part]])) as_frame(columns) else columns[[1]]
  }
  sample$captions <- NULL
  rows <- suppressWarnings(as.integer(rownames(frame)))
  numbers <- if (!anyNA(rows)) sample$items[rows] %||% rows
  sample$items <- if (is.character(sample$items)) rownames(frame) else numbers
  sample
}

frame_after_action <- function(variables, na.action, items) {
  Map(load_methods, variables, names(variables), computes = TRUE)
  frame <- list2DF(variables)
  if (!is.null(items)) rownames(frame) <- make.unique(replace(items, is.na(items), "NA"))
  result <- call_user("na.action", na.action, frame)
  if (is.matrix(result)) result <- as.data.frame(result)
  if (!is.data.frame(result) || ncol(result) != ncol(frame)) {
    abort(
      "`na.action` must return a data frame with the %d columns that it was given, as na.omit does,
      not %s.",
      ncol(frame), if (is.data.frame(result)) ncol(result) else show_value(result)
    )
  }
  is_by_name <- !anyDuplicated(names(frame)) && setequal(names(result), names(frame))
  stats::setNames(if (is_by_name) as.data.frame(result)[names(frame)] else result, names(frame))
}
