# The coefficients of the blocks, beside their mean.

plot_blocks <- function(result, ...) {
  blocks <- result$blocks[!is.na(result$blocks$estimate), ]
  if (nrow(blocks) == 0) abort("`x` has no block with a coefficient, so there is nothing to plot.")
  frame <- list(
    x = range(-1, 1, blocks$estimate), xlab = paste(names(result$estimate), "within a block"),
    main = sprintf("The coefficients of %s blocks", show_count(nrow(blocks)))
  )
  if (nrow(blocks) <= 30) {
    labels <- sprintf("%s (n = %s)", blocks$block, show_count(blocks$n))
    old <- make_room_for(labels, extra = 1.5)
    on.exit(graphics::par(old))
    rows <- rev(seq_along(labels))
    open_plot(c(frame, list(y = range(rows) + c(-0.5, 0.5), yaxt = "n", ylab = "")), ...)
    graphics::axis(2, rows, labels, las = 1, tick = FALSE, cex.axis = 0.8, gap.axis = -1)
    graphics::abline(h = rows, col = ink[["faint"]])
    graphics::points(
      blocks$estimate, rows, pch = 16, col = ink[["main"]],
      cex = 0.6 + sqrt(blocks$n / max(blocks$n))
    )
  } else {
    breaks <- seq(frame$x[1] - 0.025, frame$x[2] + 0.025, length.out = 42)
    counts <- graphics::hist(blocks$estimate, breaks, plot = FALSE)$counts
    open_plot(c(frame, list(y = c(0, max(counts)), ylab = "Blocks")), ...)
    graphics::rect(breaks[-42], 0, breaks[-1], counts, col = ink[["pale"]], border = "white")
  }
  graphics::abline(
    v = c(result$null.value, result$estimate), lty = 2:1, lwd = 1:2, col = ink[c("rule", "accent")]
  )
  draw_note("Solid line: their weighted mean. Dashed: its value by chance.")
}
