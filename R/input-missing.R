# Missing values, and the user's `na.action`.

check_na_action <- function(na.action) {
  if (is.character(na.action) && length(na.action) == 1) {
    na.action <- get0(na.action, globalenv(), mode = "function") %||%
      get0(na.action, asNamespace("stats"), mode = "function") %||% na.action
  }
  check_function(na.action, "na.action", "function such as na.omit, or its name")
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

frame_after_action <- function(variables, na.action, items) {
  Map(load_integer64_methods, variables, names(variables))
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

# NULL if the user gave none. A formula follows options(na.action), as in cor.test(), but the usual
# value of that is no request to drop more than the test does anyway.
chosen_na_action <- function(input) {
  if (!is.null(input$na.action)) return(check_na_action(input$na.action))
  na.action <- check_na_action(getOption("na.action") %||% stats::na.omit)
  if (!is_omitting_action(na.action)) na.action
}

abort_missing_left <- function(na.action) {
  if (identical(na.action, stats::na.fail)) {
    abort("The data have missing values, and `na.action` is na.fail. Use na.omit to drop them.")
  }
  abort("`na.action` left missing values, which cannot be ranked. Use na.omit to drop them.")
}

# How many values each row of a part lacks, and each of its columns.
missing_in_rows <- function(part) {
  if (is.data.frame(part)) return(Reduce(`+`, lapply(part, is_missing)))
  if (is_sparse(part)) return(tabulate(part@i[is.na(part@x)] + 1, nrow(part)))
  if (is.matrix(part)) rowSums(is.na(part)) else is_missing(part)
}

missing_in_columns <- function(part) {
  if (!is_sparse(part)) return(colSums(as.matrix(is.na(part))))
  tabulate(findInterval(which(is.na(part@x)) - 1, part@p), ncol(part))
}

is_incomplete <- function(sample, parts) {
  Reduce(`+`, lapply(Filter(length, sample[c(parts, "block")]), missing_in_rows)) > 0
}

# Rows that the action would only omit are left to complete_sample(), which can then see what is
# lost. As in cor.test(), the action of a formula may leave missing values.
after_na_action <- function(sample, na.action, shape, has_formula) {
  # A table keeps its incomplete rows, unless it is given an action.
  checked <- shape$complete %||% sample$parts
  if (is_omitting_action(na.action)) return(c(sample, list(complete = checked)))
  if (!is_standard_action(na.action)) sample <- after_own_action(sample, na.action, shape)
  if (!is.null(sample$complete) || !any(is_incomplete(sample, checked))) return(sample)
  may_pass <- has_formula || is.null(shape$complete)
  if (!may_pass || identical(na.action, stats::na.fail)) abort_missing_left(na.action)
  sample
}

after_own_action <- function(sample, na.action, shape) {
  as_list <- function(part) {
    if (is_sparse(part)) {
      abort("A function of your own as `na.action` needs a dense matrix. Use na.omit or na.fail.")
    }
    if (is.matrix(part)) matrix_variables(part, character(ncol(part))) else if (is.list(part)) unclass(part) else list(part)
  }
  variables <- do.call(c, unname(lapply(sample[sample$parts], as_list)))
  names(variables) <- if (is.null(sample$columns)) sample$roles else sample$own
  own <- seq_along(variables)
  variables <- c(variables, sample$block)
  frame <- frame_after_action(variables, na.action, if (is.character(sample$items)) sample$items)
  changed <- Map(read_column, frame, names(frame), !seq_along(frame) %in% own)
  omitted <- lapply(variables, take_rows, which(!is_incomplete(sample, sample$parts)))
  if (identical(changed, omitted)) return(after_na_action(sample, stats::na.omit, shape, FALSE))

  sample$dropped <- sample$dropped + max(NROW(sample$x) - nrow(frame), 0L)
  for (part in sample$parts) {
    columns <- stats::setNames(changed[which(sample$roles == part)], colnames(sample[[part]]))
    sample[[part]] <- if (has_columns(sample[[part]])) as_frame(columns) else columns[[1]]
  }
  if (!is.null(sample$block)) sample$block <- as_frame(changed[-own])
  rows <- suppressWarnings(as.integer(rownames(frame)))
  sample$items <- if (is.character(sample$items)) {
    rownames(frame)
  } else if (!anyNA(rows)) {
    sample$items[rows] %||% rows
  }
  sample
}
