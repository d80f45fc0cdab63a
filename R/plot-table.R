# The plot of a table of counts.

plot_table <- function(result, ...) {
  counts <- result$details$counts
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
