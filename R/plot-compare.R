# The plot of a comparison: how deep each ranking agrees with the reference, and the difference.

plot_comparison <- function(result, ...) {
  has_blocks <- !is.null(result[["blocks"]])
  ends <- if (!has_blocks) plotted_ends(result$details$method)
  old <- start_panels(1 + has_blocks + length(ends))
  on.exit(graphics::par(old))
  if (has_blocks) plot_both_blocks(result, ...)
  for (end in ends) plot_both_depths(result, end, ...)
  plot_difference(result, ...)
}

plot_both_blocks <- function(result, ...) {
  blocks <- result$blocks[!is.na(result$blocks$estimate), ]
  if (nrow(blocks) == 0) {
    abort("`x` has no block with both coefficients, so there is nothing to plot.")
  }
  ends <- range(blocks$estimate.y, blocks$estimate.z)
  titles <- paste(result$details$method$symbol, "with", shorten(result$details$labels[2:3]))
  open_plot(list(x = ends, y = ends, xlab = titles[2], ylab = titles[1], main = "Each block"), ...)
  graphics::abline(0, 1, lty = 3, col = ink[["rule"]])
  colours <- ink[c("accent", "rule", "main")][2 + sign(blocks$estimate)]
  graphics::points(
    blocks$estimate.z, blocks$estimate.y, pch = 16, col = grDevices::adjustcolor(colours, 0.6)
  )
}

plot_both_depths <- function(result, end, ...) {
  details <- result$details
  depths <- plotted_depths(result$n)
  open_plot(
    list(
      x = range(depths), y = c(0, 1.25), log = if (result$n > 100) "x" else "", xaxt = "n",
      yaxp = c(0, 1, 5), xlab = "Depth k", ylab = depth_axis_title(end),
      main = from_end(paste("Agreement with", details$labels[1]), end)
    ),
    ...
  )
  draw_rank_axis(1, result$n, list(...))
  graphics::lines(depths, depths / result$n, lty = 3, col = ink[["rule"]])
  colours <- ink[c("main", "accent", "rule")]
  for (k in 1:2) {
    weighted <- details[["weighted"]]
    items <- if (is.null(weighted)) {
      ranked_items(list(ranks = details$ranks[[k]]))
    } else {
      weighted_items(weighted$x[, 1], weighted$y[, k], weighted$weights)
    }
    if (end == "bottom") items[c("x", "y")] <- lapply(items[c("x", "y")], mirrored_spans)
    graphics::lines(depths, shared_by_depth(items, depths), col = colours[k], lwd = 2, lty = k)
  }
  graphics::legend(
    "topleft", fit_labels(c(details$labels[2:3], "chance"), 0.7 * graphics::par("pin")[1], 0.8),
    col = colours, lty = 1:3, lwd = c(2, 2, 1),
    bty = "n", cex = 0.8, y.intersp = 0.9
  )
}

mirrored_spans <- function(span) {
  list(start = max(span$end) - span$end, end = max(span$end) - span$start)
}

plot_difference <- function(result, ...) {
  level <- format(100 * attr(result$conf.int, "conf.level"))
  values <- c(result$coefficients, result$estimate)
  open_plot(
    list(
      x = range(0, values, result$conf.int, na.rm = TRUE), y = c(0.6, 3.5), yaxt = "n", ylab = "",
      xlab = result$details$method$symbol, main = "Coefficients"
    ),
    ...
  )
  graphics::abline(v = 0, lty = 3, col = ink[["rule"]])
  graphics::segments(result$conf.int[1], 1, result$conf.int[2], lwd = 2)
  graphics::segments(0, 3:2, values[1:2], col = ink[c("main", "accent")])
  graphics::points(values, 3:1, pch = 16, cex = 1.3, col = c(ink[c("main", "accent")], "black"))
  graphics::text(
    graphics::par("usr")[1], 3:1 + 0.25, pos = 4, cex = 0.85,
    fit_labels(
      c(names(result$coefficients), sprintf("difference, %s%% interval", level)),
      0.92 * graphics::par("pin")[1], 0.85
    )
  )
}
