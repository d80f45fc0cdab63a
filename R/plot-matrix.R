#' Plot a matrix of tests
#'
#' Draws the coefficients as a heat map, laid out as the matrix prints. Pairs whose adjusted p-value
#' is at most `alpha` have their coefficient in bold or, in smaller cells, a dot. Where there is no
#' room for that, only those pairs are coloured. A pair that has no coefficient is grey.
#'
#' @param x A result of [wtest_matrix()].
#' @param alpha Number between 0 and 1. The level for the adjusted p-values.
#' @param ... Graphical parameters for the panel, such as `main`.
#' @return `x`, invisibly.
#' @examples
#' plot(wtest_matrix(swiss, method = "spearman"), alpha = 0.01)
#' @export
plot.wtest_matrix <- function(x, alpha = 0.05, ...) {
  alpha <- check_probability(alpha, "alpha")
  estimate <- x$estimate
  p <- tested_p_values(x)
  is_found <- !is.na(p) & p <= alpha
  old <- make_room_around(estimate)
  on.exit(graphics::par(old))
  open_plot(
    list(
      x = c(0.5, ncol(estimate) + 0.5), y = c(0.5, nrow(estimate) + 0.5),
      ylim = c(nrow(estimate) + 0.5, 0.5), axes = FALSE, xaxs = "i", yaxs = "i", xlab = "",
      ylab = "", main = x$method
    ),
    ...
  )
  cex <- min(0.8, 0.85 / graphics::strwidth("-0.00", font = 2), 0.6 / abs(graphics::strheight("0")))
  mark <- if (cex >= 0.5) "Bold" else if (cex >= 0.12) "Dot" else "Coloured"
  draw_cells(if (mark == "Coloured") replace(estimate, which(p > alpha), 0) else estimate)
  if (mark == "Bold") {
    labels <- ifelse(is.na(estimate), "", format_coefficients(estimate, 2))
    graphics::text(col(estimate), row(estimate), labels, cex = cex, font = 1 + is_found)
  } else if (mark == "Dot") {
    graphics::points(col(estimate)[is_found], row(estimate)[is_found], pch = 16, cex = 1.5 * cex)
  }
  draw_note(sprintf("%s: the %s is at most %s.", mark, describe_adjustment(x), format(alpha)))
  draw_cell_labels(1, colnames(estimate))
  draw_cell_labels(2, rownames(estimate))
  draw_colour_scale(x$symbol)
  invisible(x)
}

heat_colours <- c("#D9733F", "white", "#4A88BF")

# Returns the parameters to restore.
make_room_around <- function(estimate) {
  old <- make_room_for(rownames(estimate), extra = 1.2)
  widest <- max(graphics::strwidth(colnames(estimate), "inches", cex = 0.8))
  below <- min(graphics::par("fin")[2] / 3, widest) / line_height() + 1.2
  graphics::par(mar = replace(graphics::par("mar"), c(1, 4), c(below, 4)))
  old
}

draw_cells <- function(estimate) {
  shades <- shade_of(estimate, heat_colours)
  shades[is.na(estimate)] <- "grey75"
  can_raster <- identical(grDevices::dev.capabilities("rasterImage")$rasterImage, "yes")
  if (length(estimate) > 2500 && can_raster) {
    graphics::rasterImage(
      matrix(shades, nrow(estimate)), 0.5, nrow(estimate) + 0.5, ncol(estimate) + 0.5, 0.5,
      interpolate = FALSE
    )
  } else {
    graphics::rect(
      col(estimate) - 0.5, row(estimate) - 0.5, col(estimate) + 0.5, row(estimate) + 0.5,
      col = shades, border = if (max(dim(estimate)) <= 40) "white" else NA
    )
  }
  graphics::box(col = ink[["faint"]])
}

# Every label if they fit, and otherwise evenly spaced ones.
draw_cell_labels <- function(side, labels) {
  room <- graphics::par("pin")[side] / length(labels) / (0.8 * line_height())
  cex <- min(0.8, max(room, 0.55))
  at <- seq(1, length(labels), by = ceiling(cex / room))
  graphics::axis(
    side, at, labels[at], las = 2, tick = FALSE, cex.axis = cex, mgp = c(3, 0.4, 0), gap.axis = -1
  )
}

draw_colour_scale <- function(symbol) {
  edge <- graphics::grconvertX(1, "npc", "inches")
  across <- graphics::grconvertX(edge + c(0.7, 1.4) * line_height(), "inches")
  height <- function(value) graphics::grconvertY(0.5 + 0.35 * value, "npc")
  steps <- seq(-1, 1, length.out = 51)
  graphics::rect(
    across[1], height(steps[-51]), across[2], height(steps[-1]), border = NA, xpd = NA,
    col = shade_of(steps[-1] - 0.02, heat_colours)
  )
  ticks <- seq(-1, 1, 0.5)
  graphics::text(across[2], height(ticks), ticks, pos = 4, offset = 0.3, cex = 0.7, xpd = NA)
  graphics::text(mean(across), height(1), symbol, pos = 3, cex = 0.8, xpd = NA)
}
