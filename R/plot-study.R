# The plot of a test with clusters, weights or covariates. Its panels are those of R/plot-pairs.R,
# for the weighted or adjusted ranks. Chance has no band here, as the items cannot be permuted.

plot_study <- function(result, which, labels, ...) {
  which <- check_choices(which %||% c("ranks", "depth"), c("ranks", "depth"), "which")
  labels <- check_whole(labels %||% 5, "labels", 0, most_names_kept)
  if (is.na(result$estimate)) abort("`x` has no estimate, so there is nothing to plot.")
  data <- result$details$data
  found <- study_item_table(data, result$details$method, check_threads(NULL))
  ranks <- list(x = found$rank.x, y = found$rank.y)
  ends <- plotted_ends(result$details$method)
  old <- start_panels(length(which) * length(ends))
  on.exit(graphics::par(old))
  for (end in ends) {
    if (end == "bottom") {
      ranks <- lapply(ranks, function(own) length(own) + 1 - own)
      result$details$data$top <- other_end(data$top)
    }
    items <- weighted_items(-ranks$x, -ranks$y, data$study$weights)
    if ("ranks" %in% which) plot_study_ranks(ranks, items, result, labels, end, ...)
    if ("depth" %in% which) plot_depth(items, NULL, end, ...)
  }
}

# As ranked_items(), with the `weights` scaled to a mean of 1. The largest values are the top.
weighted_items <- function(x, y, weights) {
  weights <- if (is.null(weights)) rep(1, length(x)) else weights / mean(weights)
  spans <- function(values) {
    groups <- match(values, sort(unique(values), decreasing = TRUE))
    masses <- as.vector(rowsum(weights, groups))
    ends <- cumsum(masses)
    list(start = (ends - pmax(masses, 1e-9))[groups], end = ends[groups])
  }
  list(x = spans(x), y = spans(y), weights = weights)
}

# Past this many items, an evenly spaced sample of them is drawn.
most_points_drawn <- 5000

plot_study_ranks <- function(ranks, items, result, labels, end, ...) {
  data <- result$details$data
  n <- length(ranks$x)
  kind <- if (is.null(data$study$weights)) "Rank" else "Weighted rank"
  is_adjusted <- !is.null(data$study$covariates)
  if (is_adjusted) kind <- "Adjusted rank"
  axes <- Map(function(side, name) {
    rank_axis(side, sort(unique(items[[side]]$end)), if (!is_adjusted) data, name, kind)
  }, c(x = "x", y = "y"), shorten(result$details$labels))
  ranks <- Map(function(own, axis) axis$place(own), ranks, axes)
  open_rank_plot(axes, range(1, n, ranks), paste0(kind, "s"), end, is_log = FALSE, ...)
  weights <- data$study$weights %||% rep(1, n)
  sorted <- order(ranks$x, ranks$y)
  points <- distinct_points(lapply(ranks, `[`, sorted))
  points$weight <- diff(c(0, cumsum(weights[sorted]))[c(points$first, n + 1)])
  is_sample <- nrow(points) > most_points_drawn
  if (is_sample) points <- points[seq(1, nrow(points), length.out = most_points_drawn), ]
  points <- points[is_in_view(points), ]
  sizes <- pmin(min(2, 16 / sqrt(nrow(points))) * sqrt(points$weight / mean(points$weight)), 5)
  graphics::points(
    points$x, points$y, pch = 16, cex = pmax(sizes, 0.35), xpd = TRUE,
    col = grDevices::adjustcolor(ink[["main"]], 0.55)
  )
  notes <- c(
    if (!is.null(data$study$weights)) "Area: sampling weight.",
    if (is.null(data$study$weights) && any(points$count > 1)) "Area: items at the point.",
    if (is_sample) sprintf("%s points are shown.", show_count(most_points_drawn))
  )
  if (length(notes) > 0) draw_note(paste(notes, collapse = " "))
  if (!is.character(data$items)) return(invisible())
  places <- unique(c(rbind(utils::head(sorted, labels), utils::head(order(ranks$y), labels))))
  places <- places[is_in_view(lapply(ranks, `[`, places))]
  name_top_items(data.frame(place = places, name = data$items[places]), ranks, points[c("x", "y")])
}
