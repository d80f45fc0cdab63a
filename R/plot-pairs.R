# The plot of a test of two variables: a panel of ranks, and one of agreement by depth.

plot_pairs <- function(result, which, ...) {
  which <- check_choices(which, c("ranks", "depth"), "which")
  old <- start_panels(length(which))
  on.exit(graphics::par(old))
  items <- ranked_items(result$details)
  if ("ranks" %in% which) plot_ranks(items, result$details, ...)
  if ("depth" %in% which) plot_depth(items, result$details$ranks$n, ...)
}

# For each item, the ranks that its tie group spans in x and in y: those after `start` up to `end`.
ranked_items <- function(details) {
  ranks <- details$ranks
  spans <- function(sizes, groups) {
    ends <- cumsum(sizes)
    list(start = (ends - sizes)[groups], end = ends[groups])
  }
  sizes <- lapply(ranks[c("ties_x", "ties_y")], function(ties) ties %||% rep(1, ranks$n))
  shown <- seq_len(details$shown %||% ranks$n)
  list(
    x = spans(sizes$ties_x, rep(seq_along(sizes$ties_x), sizes$ties_x)[shown]),
    y = spans(sizes$ties_y, ranks$arrangement[shown] + 1)
  )
}
