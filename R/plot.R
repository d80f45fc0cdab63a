# What all the plots share.

ink <- c(main = "#1F5A8A", pale = "#A9C7E0", accent = "#C8501E", faint = "grey88", rule = "grey45")

# An empty panel. The user's graphical parameters override the defaults.
open_plot <- function(defaults, ...) {
  defaults <- c(defaults, list(type = "n", bty = "l", las = 1, font.main = 1, cex.main = 1))
  do.call(graphics::plot.default, utils::modifyList(defaults, list(...)))
}

# Returns the parameters to restore.
start_panels <- function(count) {
  if (count == 1) return(list())
  graphics::par(mfrow = rev(grDevices::n2mfrow(count)), mar = c(4.1, 4.1, 2.6, 1.1))
}

# Fits the left margin to labels that had `inches` of it. Returns the parameters to restore.
make_room_for <- function(labels, inches) {
  needed <- min(graphics::par("fin")[1] / 2, max(graphics::strwidth(labels, "inches", cex = 0.8)))
  graphics::par(mai = pmax(graphics::par("mai") + c(0, needed - inches, 0, 0), 0))
}
