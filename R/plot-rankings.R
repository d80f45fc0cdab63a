# The plot of a concordance among several rankings.

plot_rankings <- function(result, ...) {
  details <- result$details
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
