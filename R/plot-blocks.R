# The coefficients of the blocks, beside their mean.

plot_blocks <- function(result, ...) {
  blocks <- result$blocks[!is.na(result$blocks$estimate), ]
  if (nrow(blocks) == 0) abort("`x` has no block with a coefficient, so there is nothing to plot.")
  frame <- list(
    x = range(if (is_overlap_symbol(names(result$estimate))) 0 else -1, 1, blocks$estimate),
    xlab = paste(names(result$estimate), "within a block"),
    main = sprintf("The coefficients of %s blocks", show_count(nrow(blocks)))
  )
  if (nrow(blocks) <= min(most_rows_drawn(), 30)) {
    old <- open_rows(blocks$block, frame, ..., right = show_count(blocks$n), right_title = "n")
    on.exit(graphics::par(old))
    graphics::points(
      blocks$estimate, seq_len(nrow(blocks)), pch = 16, col = ink[["main"]],
      cex = 0.6 + sqrt(blocks$n / max(blocks$n))
    )
  } else {
    breaks <- seq(frame$x[1], frame$x[2], length.out = 42)
    counts <- graphics::hist(blocks$estimate, breaks, plot = FALSE)$counts
    open_plot(c(frame, list(y = c(0, max(counts)), ylab = "Blocks")), ...)
    graphics::rect(breaks[-42], 0, breaks[-1], counts, col = ink[["pale"]], border = "white")
  }
  chance <- (result$details[["independence"]] %||% result)$null.value
  graphics::abline(
    v = c(chance, result$estimate), lty = 2:1, lwd = 1:2, col = ink[c("rule", "accent")]
  )
  draw_note("Solid line: their weighted mean. Dashed: its value by chance.")
}
