# What all the plots share.

# The colours of all the plots.
ink <- c(main = "#1F5A8A", pale = "#A9C7E0", accent = "#C8501E", faint = "grey88", rule = "grey45")

# An empty panel. The user's graphical parameters override the defaults.
open_plot <- function(defaults, ...) {
  old <- options(scipen = max(getOption("scipen"), 4))
  on.exit(options(old))
  ticks <- format(pretty(list(...)[["ylim"]] %||% defaults$y), trim = TRUE)
  style <- list(type = "n", bty = "l", las = tick_direction(ticks), font.main = 1, cex.main = 1)
  settings <- utils::modifyList(with_fitted_titles(c(defaults, style)), list(...))
  do.call(graphics::plot.default, settings[!duplicated(names(settings))])
}

# The `las` for the labels of a y axis: level, or along the axis if they would reach its title.
tick_direction <- function(labels, cex = 1) {
  room <- diff(graphics::par("mgp")[2:1]) * line_height()
  widths <- graphics::strwidth(labels, "inches", cex = cex * graphics::par("cex.axis"))
  if (all(widths <= 0.9 * room)) 1 else 0
}

# A statistic for both ends has its panels twice. Others have them once, for a nameless end.
plotted_ends <- function(method) if (is_both_ends(method)) c("top", "bottom") else ""

from_end <- function(title, end) if (nzchar(end)) paste0(title, ", from the ", end) else title

depth_axis_title <- function(end) {
  sprintf("Share of the %s k in common", if (nzchar(end)) end else "top")
}

# Shrinks the titles, and then cuts them, to fit the figure. Each is centred on the panel.
with_fitted_titles <- function(settings) {
  margins <- graphics::par("mar") * line_height()
  room <- 0.96 * (graphics::par("fin") - abs(margins[2:1] - margins[4:3]))[c(1, 1, 2)]
  titles <- vapply(c("main", "xlab", "ylab"), function(name) settings[[name]] %||% "", "")
  sizes <- pmin(pmax(room / graphics::strwidth(titles, "inches"), 0.7), 1)
  sizes[2:3] <- min(sizes[2:3])
  settings[names(titles)] <- Map(fit_labels, titles, room, sizes)
  c(settings[names(settings) != "cex.main"], cex.main = sizes[[1]], cex.lab = sizes[[2]])
}

# A line of small print between the title and the panel, shrunk to fit.
draw_note <- function(note) {
  room <- graphics::par("pin")[1] + 2 * min(graphics::par("mai")[c(2, 4)])
  cex <- min(0.75, 0.95 * room / graphics::strwidth(note, "inches"))
  graphics::mtext(note, line = 0.1, cex = cex * graphics::par("cex"), col = "grey30")
}

# An axis for a panel opened without one. `given` has the user's graphical parameters.
draw_axis <- function(side, at, labels, given, cex = 1, ...) {
  if (isFALSE(given$axes) || !is.null(given[[c("xaxt", "yaxt")[side]]])) return(invisible())
  own <- list(
    side, at, labels, las = tick_direction(labels, cex), cex.axis = cex * graphics::par("cex.axis"),
    ...
  )
  style <- given[intersect(names(given), c("las", "cex.axis", "col.axis", "font.axis"))]
  do.call(graphics::axis, utils::modifyList(own, style))
}

draw_rank_axis <- function(side, highest, given) {
  at <- graphics::axTicks(side)
  is_log <- graphics::par(c("xlog", "ylog")[side])
  if (is_log && highest >= 1000) at <- 10^(0:10)
  at <- unique(pmax(at[at == round(at) & at <= highest], 1))
  thousands <- if (is_log && highest < 1e4) 0 * at else pmin(floor(log10(at) / 3), 3)
  draw_axis(side, at, paste0(at / 1000^thousands, c("", "k", "M", "G")[thousands + 1]), given)
}

# The first colour at -1, the second at 0 and the third at 1.
shade_of <- function(values, colours) {
  shades <- grDevices::colorRampPalette(colours)(101)
  shades[51 + round(50 * pmin(pmax(values, -1), 1))]
}

# A colour and a symbol for each of several series.
series_styles <- function(count) {
  list(
    col = rep_len(unname(grDevices::palette.colors())[c(6, 7, 4, 8, 2, 1, 3, 9)], count),
    pch = rep_len(c(16, 17, 15, 18, 1, 2, 0), count)
  )
}

# In inches. Margins are set in lines, as R updates their inches only when a plot starts.
line_height <- function() graphics::par("cin")[2] * graphics::par("cex") * graphics::par("mex")

# Makes room for a key under the figure or, if `is_outer`, under all the panels. The result is for
# draw_key(), and has the parameters to restore in `old`.
make_room_for_key <- function(labels, is_outer = FALSE) {
  region <- if (is_outer) "din" else "fin"
  room <- 0.96 * graphics::par(region)[1]
  entry <- max(graphics::strwidth(labels, "inches")) + 4 * line_height()
  cex <- min(0.85, max(room / entry, 0.6))
  labels <- fit_labels(labels, room - 4 * cex * line_height(), cex)
  entry <- min(entry, room / cex)
  rows <- ceiling(length(labels) / max(floor(room / (cex * entry)), 1))
  lines <- min((rows + 0.6) * cex, graphics::par(region)[2] / 3 / line_height())
  margin <- if (is_outer) "oma" else "mar"
  old <- graphics::par(stats::setNames(list(graphics::par(margin) + c(lines, 0, 0, 0)), margin))
  list(
    labels = labels, cex = cex, columns = ceiling(length(labels) / rows), old = old,
    region = if (is_outer) "ndc" else "nfc"
  )
}

draw_key <- function(key, ...) {
  graphics::legend(
    graphics::grconvertX(0.5, key$region), graphics::grconvertY(0, key$region),
    paste0(key$labels, "  "), ..., ncol = key$columns, cex = key$cex, xjust = 0.5, yjust = 0,
    bty = "n", xpd = NA
  )
}

# Splits the device into `count` panels, and returns the parameters to restore. A layout that the
# user has set could not be restored, so it is kept and its next cells are used.
start_panels <- function(count) {
  if (count == 1 || any(graphics::par("mfrow") > 1)) return(list())
  old <- graphics::par("mfrow", "cex", "mex", "mar", "mgp")
  margins <- c(3.7, 3.9, if (count > 2) 3.2 else 2.6, 1.1)
  graphics::par(mfrow = rev(grDevices::n2mfrow(count)), mar = margins, mgp = c(2.5, 0.7, 0))
  old
}

# Fits the left margin to labels and `extra` lines. Returns the parameters to restore.
make_room_for <- function(labels, extra) {
  needed <- max(graphics::strwidth(labels, "inches", cex = 0.8))
  graphics::par(mar = replace(graphics::par("mar"), 2, needed / line_height() + extra))
}

# Cuts labels to a width in inches.
fit_labels <- function(labels, width, cex) {
  labels <- encodeString(as.character(labels))
  fitted <- labels
  for (count in rev(seq(5, min(max(nchar(labels), 5), 200)))) {
    is_wide <- graphics::strwidth(fitted, "inches", cex = cex) > width
    if (!any(is_wide)) break
    fitted[is_wide] <- cut_middle(labels[is_wide], count)
  }
  fitted
}
