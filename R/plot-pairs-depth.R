# Agreement by depth, against what chance gives.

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
