# The one reader of columns. It turns vectors, matrices, data frames or a formula into a sample:
#   x, y, z    those that the test has, named in `parts`. Each is a vector or a matrix of doubles.
#   variables  the same with their classes, before incomplete rows were dropped
#   roles      for each column, the part that it is in. Its name is `own` in `top`, `labels` in a
#              result and `shown` in a message: say "rank", "d$rank" and "x".
#   columns    all the names in the data, or NULL if the user gave bare vectors
#   top        "largest" or "smallest" for each column, or for each side of a table; see with_top()
#   items      the rows' names or their numbers in the data, or NULL for 1 to n
#   block      a factor or NULL, made of the variables named in `within`. The rows go by block, and
#              `rows` has their former places.
#   study      its clusters, weights and covariates, or NULL; see R/input-study.R
#   dropped    the number of rows lost to missing values. `is_copy` once any row has moved.
#   captions   a column of text that ends in a label such as "Total", or NULL
#   score      the name of long ratings, which R/input-ratings.R reads

# What a test needs of its data.
#   read           for each part, the function that reads it. Without those it `needs`, `usage` is
#                  the error.
#   arrange        function(left, right) of a formula's terms: a term, or a list, for each part
#   block          the argument that gives blocks, or NULL if the test has none
#   prepare        function(sample), to check or reshape it before missing values are looked at
#   complete       the parts in which a missing value drops the row, or NULL for a table
#   check_missing  function(sample, methods), called before such rows are dropped
#   advice         how to keep them, if the test has a way of its own
#   least, unit    how many rows must be left, and what they are called. A column is a `noun`.
#   scored         the parts to which `digits` and the hint about `top` apply
new_shape <- function(read, usage, arrange, needs = names(read), block = NULL, prepare = NULL,
                      complete = names(read), check_missing = NULL, least = 2, unit = "rows",
                      noun = "column", scored = names(read), advice = NULL) {
  c(as.list(environment()), is_pair = unit == "pairs" && is.null(prepare))
}

# `input` is from test_input(), and `methods` is a list of the statistics that will be used.
read_sample <- function(input, shape, methods = list()) {
  sample <- plain_pair(input, shape, methods)
  if (!is.null(sample)) return(sample)
  digits <- check_digits(input$digits)
  na.action <- chosen_na_action(input)
  abort_if_survey(input)
  input$data <- formula_data(input, shape)
  study <- read_study(input)
  input$taken <- study$columns
  sample <- (if (is.null(input$formula)) sample_in_arguments else sample_in_formula)(input, shape)
  sample$has_formula <- !is.null(input$formula)
  if (!is.null(study)) sample <- with_study(sample, study)
  if (!is.null(input$subset)) sample <- with_subset(sample, input, na.action)
  sample <- with_positive_weights(sample)
  if (!is.null(shape$prepare)) sample <- shape$prepare(sample)
  if (!is.null(na.action)) sample <- after_na_action(sample, na.action, shape)
  if (!is.null(study)) sample <- without_unknown_study(sample)
  sample <- with_plain_values(sample, digits, shape$scored)
  if (!is.null(study$given$average.by)) check_can_average(sample)
  check_columns_are_rankings(sample)
  check_no_total(sample[sample$parts], sample$captions %||% sample$items)
  if (is.null(input$top)) hint_at_top_of_sample(sample, shape, methods)
  sample <- with_top(sample, input$top %||% "largest", shape)
  if (!is.null(input$reference)) sample <- with_reference(sample, input$reference)
  sample <- complete_sample(sample, shape, methods)
  if (is.null(study)) sample else complete_study(sample, shape, methods)
}

# For two bare vectors all but the last of those steps do nothing, and would double the time of a
# small test. This gives the same sample at once, or NULL if any of them has work to do.
plain_pair <- function(input, shape, methods) {
  x <- input$x
  y <- input$y
  top <- input$top
  is_plain <- length(input) == 3 + !is.null(top) && shape$is_pair && all(
    is.null(attributes(x)), is.null(attributes(y)), is.numeric(x), is.numeric(y),
    length(x) == length(y), length(x) >= 2, length(x) < 2^31
  )
  if (!is_plain) return(NULL)
  names <- names_in_call(list(input$expressions$x, input$expressions$y))
  x <- as.double(x)
  y <- as.double(y)
  may_hint <- is.null(top) && any_depends_on_top(methods) &&
    any(names$is_suggestive, cpp_look_like_ranks(x), cpp_look_like_ranks(y))
  if (may_hint) return(NULL)
  top <- if (is.null(top)) c("largest", "largest") else check_top(top, names$own)
  sample <- c(list(x = x, y = y, top = top, dropped = 0L, largest = top == "largest"), names)
  if (!anyNA(x) && !anyNA(y)) return(sample)
  sample[c("parts", "roles", "shown")] <- list(c("x", "y"))
  complete_sample(sample, shape, methods)
}

sample_in_arguments <- function(input, shape) {
  if (!all(shape$needs %in% names(input))) abort(shape$usage)
  parts <- if (is.null(input$y)) shape$needs else names(shape$read)
  given <- without_label_columns(lapply(input[parts], without_columns, input$taken), input$id)
  names <- names_in_call(as.vector(input$expressions, "list")[parts])
  block <- if (!is.null(shape$block) && !is.null(input[[shape$block]])) input[shape$block]
  sample <- new_sample(given, parts, names$own, names$labels, shape, block)
  if (!is.null(block)) sample$within <- name_of(input$expressions[[shape$block]])
  sample
}

# A table of rankings without those of its columns that are `taken` for something else.
without_columns <- function(part, taken) {
  if (length(taken) == 0) return(part)
  is_kept <- !columns_of_part(part) %in% taken
  if (all(is_kept)) return(part)
  if (!is.list(part)) return(part[, is_kept, drop = FALSE])
  kept <- unclass(part)[is_kept]
  if (!is.data.frame(part)) return(kept)
  structure(kept, row.names = .row_names_info(part, 0), class = "data.frame")
}

# `given` is a list of the parts as they came, and `blocks` NULL or a named list of labels.
new_sample <- function(given, shown, own, labels, shape, blocks) {
  parts <- names(given)
  sample <- given
  for (k in seq_along(parts)) sample[[k]] <- shape$read[[parts[k]]](given[[k]], shown[k])
  n <- check_same_rows(sample, shown)
  check_alignment(c(`names<-`(given, shown), blocks))
  names <- NULL
  for (k in seq_along(parts)) {
    each <- if (has_columns(given[[k]]) && has_columns(sample[[k]])) column_names(sample[[k]])
    names$roles <- c(names$roles, rep(parts[k], max(length(each), 1)))
    lone <- if (shown[k] == parts[k] && has_columns(given[[k]])) colnames(given[[k]])
    names$own <- c(names$own, each %||% lone %||% own[k])
    names$labels <- c(names$labels, each %||% labels[k])
    in_messages <- if (!is.null(each)) shown_columns(sample[[k]], shown[k], given[[k]])
    names$shown <- c(names$shown, in_messages %||% shown[k])
  }
  if (!identical(names$shown, parts)) sample$columns <- names$own
  if (!is.null(blocks)) sample$block <- as_frame(Map(as_blocks, blocks, n, names(blocks)))
  c(sample, names, list(parts = parts, items = first_label(given, item_names), dropped = 0L))
}

sample_rows <- function(sample, rows) {
  for (name in c(sample$parts, "block", "captions")) {
    if (!is.null(sample[[name]])) sample[[name]] <- take_rows(sample[[name]], rows)
  }
  sample$study <- study_rows(sample$study, rows)
  sample$items <- if (is.null(sample$items)) rows else sample$items[rows]
  sample$is_copy <- TRUE
  sample
}

with_plain_values <- function(sample, digits, scored) {
  sample$variables <- sample[sample$parts]
  once <- if (is.null(digits)) identity else warn_once
  once(for (part in sample$parts) {
    sample[[part]] <- plain_values(sample[[part]], if (any(part == scored)) digits)
  })
  if (!is.null(sample$block)) sample$block <- Reduce(crossed_blocks, sample$block)
  sample
}

# A statistic that is not symmetric takes x as its reference, so one that is in y changes places.
with_reference <- function(sample, reference) {
  if (is.null(sample$y)) abort("`reference` needs a `y`. Give it as `x`, and the rest as `y`.")
  is_unique <- function(names) nzchar(names) & !names %in% names[duplicated(names)]
  is_lone <- is_unique(sample$roles)
  sides <- stats::setNames(rep(sample$roles, 2), c(sample$own, sample$labels))
  sides <- c(sides[c(is_lone & is_unique(sample$own), is_lone)], x = "x", y = "y")
  if (!is.character(reference) || !isTRUE(reference %in% names(sides))) {
    choices <- show_choices(unique(names(sides)))
    abort("`reference` must be one of %s, not %s.", choices, show_value(reference))
  }
  if (sides[[reference]] == "x") return(sample)
  names <- c("own", "labels", "shown")
  sample[names] <- lapply(sample[names], `[`, order(sample$roles == "x"))
  sample$roles <- rep(c("x", "y"), c(NCOL(sample$y), NCOL(sample$x)))
  sample[c("x", "y", "largest")] <- list(sample$y, sample$x, rev(sample$largest))
  sample$variables[c("x", "y")] <- sample$variables[c("y", "x")]
  if (is.null(names(sample$top))) sample$top <- rev(sample$top)
  sample
}
