# Reading blocks: groups of items, such as queries or sites, that are ranked separately.

# One factor from a vector of labels, or from a list or data frame of them, whose combinations are
# the blocks. Only those that occur are made.
as_blocks <- function(block, n, name = "block") {
  if (!is.list(block) || inherits(block, "POSIXlt")) block <- list(block)
  if (length(block) == 0) abort("`%s` has no variables.", name)
  factors <- lapply(block, read_labels, name)
  for (size in lengths(factors)) {
    if (size != n) {
      abort(
        "`%s` must have a label for each of the %s items, not %s.", name, show_count(n),
        show_count(size)
      )
    }
  }
  Reduce(crossed_blocks, factors)
}

crossed_blocks <- function(first, second) {
  codes <- (as.double(first) - 1) * nlevels(second) + as.double(second)
  used <- sort(unique(codes))
  rows <- match(used, codes)
  labels <- make.unique(paste(first[rows], second[rows], sep = ":"))
  structure(match(codes, used), levels = labels, class = "factor")
}

read_labels <- function(x, name) read_column(x, name, is_labels = TRUE)

# Checks `block.weights` and `resample`. `is_limit` is whether variance = "limit" was asked for.
check_blocking <- function(is_blocked, weights, resample, is_limit = FALSE) {
  is_default <- identical(weights, c("size", "equal")) && identical(resample, c("items", "blocks"))
  if (!is_blocked && is_default) return(no_blocking)
  if (is_blocked && is_limit) {
    abort("`variance` = \"limit\" is not defined within blocks. Leave it out.")
  }
  resample <- check_choice(resample, c("items", "blocks"), "resample")
  if (!is_blocked && (resample == "blocks" || !identical(weights, c("size", "equal")))) {
    abort(
      "%s needs blocks: give `block`, or y ~ x | block.",
      if (resample == "blocks") "`resample` = \"blocks\"" else "`block.weights`"
    )
  }
  list(weights = check_choice(weights, c("size", "equal"), "block.weights"), resample = resample)
}

no_blocking <- list(weights = "size", resample = "items")

# Drops the rows with a missing value in `block`, which may be NULL, or in any of the named list of
# variables `given`. For the rest it returns the plain `values`, the `block`, the names of the
# `items` and the numbers of the `rows`. It also counts the rows `dropped` and each variable's
# `missing` values.
complete_items <- function(given, block, na.action, digits, block_name = "block") {
  variables <- as_variables(given)
  own <- seq_along(variables)
  if (!is.null(block)) {
    if (is.atomic(block) && length(block) == length(variables[[1]])) {
      check_alignment(stats::setNames(list(given[[1]], block), c(names(given)[1], block_name)))
    }
    variables <- c(variables, stats::setNames(
      list(as_blocks(block, length(variables[[1]]), block_name)), block_name
    ))
  }
  read <- function(given) c(as_variables(given[own]), lapply(given[-own], read_labels, block_name))
  items <- item_names(given[[1]]) %||% item_names(given[[2]])
  data <- with_na_action(variables, na.action %||% stats::na.omit, items, read = read)
  labels <- labels_after_action(data, items)
  values <- plain_variables(data$variables[own], digits)
  block <- if (!is.null(block)) data$variables[[length(variables)]]
  kept <- !incomplete_rows(c(values, if (!is.null(block)) list(block)))
  list(
    values = if (all(kept)) values else lapply(values, `[`, kept), block = block[kept],
    items = labels$items[kept], rows = (labels$rows %||% seq_along(kept))[kept],
    dropped = data$dropped + sum(!kept), missing = vapply(values, function(v) sum(is.na(v)), 0)
  )
}

are_mostly_single <- function(block) length(block) < 2 * nlevels(block)

# Whether the `input` of a test has blocks, in either place.
has_blocks <- function(input) {
  !is.null(input$block) || !is.null(input$formula) && !is.null(formula_sides(input$formula)$bar)
}
