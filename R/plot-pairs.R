# The plot of a test of two variables: a panel of ranks, and one of agreement by depth.

plot_pairs <- function(result, which, labels, ...) {
  which <- check_choices(which %||% c("ranks", "depth"), c("ranks", "depth"), "which")
  labels <- check_whole(labels %||% 5, "labels", 0, most_names_kept)
  ends <- plotted_ends(result$details$method)
  old <- start_panels(length(which) * length(ends))
  on.exit(graphics::par(old))
  for (end in ends) {
    if (end == "bottom") result$details <- turned_round(result$details)
    items <- ranked_items(result$details)
    if ("ranks" %in% which) plot_ranks(items, result, labels, end, ...)
    if ("depth" %in% which) plot_depth(items, result$details$ranks, end, ...)
  }
}

other_end <- function(top) ifelse(top == "largest", "smallest", "largest")

# The details of the same pairs, ranked from the bottom.
turned_round <- function(details) {
  details$data$top <- other_end(details$data$top)
  data <- details$data
  details$ranks <- rank_pairs(data, data$top, check_threads(NULL))
  if (is.character(data$items)) details$names <- top_item_names(data)
  details
}

# The sizes of the groups of equal values, from the top.
group_sizes <- function(ranks) {
  list(x = tie_sizes(ranks$ties_x, ranks$n), y = tie_sizes(ranks$ties_y, ranks$n))
}

# For each item, the ranks that its tie group spans in x and in y: those after `start` up to `end`.
ranked_items <- function(details) {
  ranks <- details$ranks
  spans <- function(sizes, groups) {
    ends <- cumsum(sizes)
    list(start = (ends - sizes)[groups], end = ends[groups])
  }
  sizes <- group_sizes(ranks)
  shown <- seq_len(details$shown %||% ranks$n)
  list(
    x = spans(sizes$x, rep(seq_along(sizes$x), sizes$x)[shown]),
    y = spans(sizes$y, ranks$arrangement[shown] + 1)
  )
}
