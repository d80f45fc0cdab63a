#' Plot a test
#'
#' For a test of two variables there are two panels. The first shows the two ranks of each item,
#' with the top at the upper right. The area of a point is the item's weight: how much the statistic
#' depends on its exact place. The second shows agreement by depth: the share of the top \eqn{k}
#' items of x that are also in the top \eqn{k} of y, against what chance gives 95% of the time. A
#' tie that straddles \eqn{k} counts in part.
#'
#' A result of [wtest_grouped()] is drawn as its table, shaded by the excess over independence; one
#' of [wtest_concordance()] as the ranks of its top items; and one of [wtest_shapiro_francia()] as a
#' normal quantile plot.
#'
#' @param x A result of class `wtest`.
#' @param which Character vector of `"ranks"` and `"depth"`: the panels to draw for two variables.
#' @param ... Graphical parameters.
#' @return `x`, invisibly.
#' @examples
#' plot(wtest(USArrests$Assault, USArrests$Murder))
#' @export
plot.wtest <- function(x, which = c("ranks", "depth"), ...) {
  which <- check_choices(which, c("ranks", "depth"), "which")
  switch(x$details$kind,
    pairs = {
      old <- start_panels(length(which))
      on.exit(graphics::par(old))
      items <- ranked_items(x$details)
      if ("ranks" %in% which) plot_ranks(items, x$details, ...)
      if ("depth" %in% which) plot_depth(items, x$details$ranks$n, ...)
    },
    table = plot_counts(x$details$counts, ...),
    rankings = plot_rankings(x$details, ...),
    sample = plot_sample(x$details$sample, ...)
  )
  invisible(x)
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

# The weight of each rank of x and of y. For plain scores it is their slope.
rank_sensitivity <- function(scores, n) {
  if (!is.null(scores$weights)) return(list(x = scores$weights, y = numeric(n)))
  if (scores$form == "vigna") return(list(x = scores$a[[1]], y = scores$a[[1]]))
  if (scores$form == "pairwise") {
    return(list(
      x = numeric(n), y = if (scores$along_y) pmax(scores$b[[1]], 1 / seq_len(n)) else rep(1, n)
    ))
  }
  slope <- function(rows) {
    gaps <- sqrt(rowSums(diff(rows)^2))
    (c(gaps[1], gaps) + c(gaps, gaps[n - 1])) / max(gaps, .Machine$double.xmin)
  }
  list(
    x = slope(scores$matrix %||% do.call(cbind, scores$a)),
    y = slope(if (is.null(scores$matrix)) do.call(cbind, scores$b) else t(scores$matrix))
  )
}

plot_ranks <- function(items, details, ...) {
  n <- details$ranks$n
  by_rank <- rank_sensitivity(scores_for(details$method, n), n)
  shared <- function(weights, span) {
    totals <- c(0, cumsum(weights))
    pmax(totals[span$end + 1] - totals[span$start + 1], 0) / (span$end - span$start)
  }
  weight <- shared(by_rank$x, items$x) + shared(by_rank$y, items$y)
  weight <- weight / max(weight, .Machine$double.xmin)
  # Of very many items, the top ones and an even sample of the rest show the picture.
  drawn <- which(
    pmin(items$x$start, items$y$start) < 1000 & items$x$end - items$x$start < 1e4 |
      seq_along(weight) %% ceiling(n / 1e4) == 0
  )
  open_plot(
    list(
      x = c(1, n), y = c(1, n), xlim = c(n, 1), ylim = c(n, 1), xlab = "Rank in x",
      ylab = "Rank in y", main = "Ranks, sized by weight", las = if (n < 1e4) 1 else 0
    ),
    ...
  )
  graphics::abline(0, 1, col = ink[["faint"]])
  middle <- function(span) ((span$start + span$end + 1) / 2)[drawn]
  largest <- if (min(weight) > 0.5) min(1.3, 12 / sqrt(n)) else 2.8
  graphics::points(
    middle(items$x), middle(items$y), pch = 21, cex = pmax(largest * sqrt(weight[drawn]), 0.35),
    xpd = TRUE, col = ifelse(weight[drawn] > 0, ink[["main"]], ink[["rule"]]),
    bg = grDevices::adjustcolor(ink[["main"]], 0.35)
  )
}

plot_depth <- function(items, n, ...) {
  deepest <- length(items$x$end)
  depths <- unique(
    round(exp(seq(0, log(deepest), length.out = min(4 * deepest, 3e7 / deepest + 20, 300))))
  )
  if (deepest <= 300) depths <- seq_len(deepest)
  in_top <- function(span, k) pmin(pmax((k - span$start) / (span$end - span$start), 0), 1)
  overlap <- vapply(depths, function(k) sum(in_top(items$x, k) * in_top(items$y, k)) / k, 0)
  chance <- function(p) stats::qhyper(p, depths, n - depths, depths) / depths
  open_plot(
    list(
      x = c(1, deepest), y = 0:1, log = if (deepest > 100) "x" else "", xlab = "Depth k",
      ylab = "Share of the top k in common", main = "Agreement by depth"
    ),
    ...
  )
  graphics::polygon(
    c(depths, rev(depths)), c(chance(0.025), rev(chance(0.975))), col = ink[["faint"]], border = NA
  )
  graphics::lines(depths, depths / n, lty = 2, col = ink[["rule"]])
  graphics::lines(depths, overlap, col = ink[["main"]], lwd = 2)
  graphics::legend(
    if (deepest > 100) "topleft" else "bottomright", c("observed", "chance"),
    col = ink[c("main", "rule")], lty = 1:2, lwd = 2:1, bty = "n", cex = 0.85
  )
}

plot_counts <- function(counts, ...) {
  expected <- outer(rowSums(counts), colSums(counts)) / sum(counts)
  excess <- (counts - expected) / sqrt(expected)
  axes <- names(dimnames(counts))
  if (length(axes) == 0 || any(axes == "")) axes <- c("x", "y")
  labels <- colnames(counts) %||% seq_len(ncol(counts))
  old <- make_room_for(labels, inches = 0.2)
  on.exit(graphics::par(old))
  open_plot(
    list(
      x = c(0.5, nrow(counts) + 0.5), y = c(0.5, ncol(counts) + 0.5), axes = FALSE, xlab = axes[1],
      ylab = "", main = "Counts above (blue) and below (orange) independence"
    ),
    ...
  )
  if (!"ylab" %in% ...names()) graphics::title(ylab = axes[2], line = graphics::par("mar")[2] - 1.2)
  shades <- grDevices::colorRampPalette(c("#E8956B", "white", "#6FA3CF"))(101)
  shade <- shades[51 + round(50 * excess / max(abs(excess), 2))]
  graphics::rect(
    row(counts) - 0.5, col(counts) - 0.5, row(counts) + 0.5, col(counts) + 0.5, col = shade,
    border = ink[["faint"]]
  )
  if (max(dim(counts)) <= 15) {
    graphics::text(row(counts), col(counts), show_count(counts), cex = 0.85)
  }
  graphics::axis(1, seq_len(nrow(counts)), rownames(counts) %||% TRUE, tick = FALSE, cex.axis = 0.8)
  graphics::axis(2, seq_len(ncol(counts)), labels, las = 1, tick = FALSE, cex.axis = 0.8)
}

plot_rankings <- function(details, ...) {
  ranks <- apply(-details$values, 2, rank)
  best <- utils::head(order(-details$totals), 20)
  labels <- (details$items %||% paste("item", seq_len(nrow(ranks))))[best]
  old <- make_room_for(labels, inches = 0.5)
  on.exit(graphics::par(old))
  rows <- rev(seq_along(best))
  ranks <- ranks[best, , drop = FALSE]
  open_plot(
    list(
      x = range(1, ranks), y = range(rows), yaxt = "n", xlab = "Rank in each ranking", ylab = "",
      main = "The top items, by total score"
    ),
    ...
  )
  graphics::axis(2, rows, labels, las = 1, tick = FALSE, cex.axis = 0.8, gap.axis = -1)
  graphics::segments(apply(ranks, 1, min), rows, apply(ranks, 1, max), col = ink[["pale"]], lwd = 2)
  graphics::points(
    as.vector(ranks), rep(rows, ncol(ranks)), pch = 16,
    col = grDevices::adjustcolor(ink[["main"]], 0.6)
  )
}

plot_sample <- function(sorted, ...) {
  expected <- -expected_normal_scores(length(sorted))
  open_plot(
    list(
      x = expected, y = sorted, xlab = "Expected normal order statistic", ylab = "Sorted sample",
      main = "Normal quantile plot"
    ),
    ...
  )
  graphics::abline(mean(sorted), sum(expected * sorted) / sum(expected^2), col = ink[["accent"]])
  graphics::points(expected, sorted, pch = 16, col = ink[["main"]])
}
