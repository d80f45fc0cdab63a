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

are_mostly_single <- function(block) length(block) < 2 * nlevels(block)

# Whether the `input` of a test has blocks, in either place.
has_blocks <- function(input) {
  !is.null(input$block) || !is.null(input$formula) && !is.null(formula_sides(input$formula)$bar)
}
