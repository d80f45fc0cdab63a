# The axes of the panel of ranks. A variable with a few repeated values, such as a Likert item,
# shows those values, evenly spaced. Any other shows its ranks.

most_values_shown <- 12

# What a result keeps of a variable, to name its values: its levels, NULL if it is plain numbers, or
# NA if its numbers stand for something else.
value_names <- function(variable) {
  if (is.factor(variable)) levels(variable) else if (is.object(variable)) NA
}

# The axis of `side`, "x" or "y". `ends` has the last rank of each tie group, and `data` is what the
# result keeps of its sample; without `value_names`, that need not have the user's own values.
# `place` says where on the axis a rank lies.
rank_axis <- function(side, ends, data, name, kind = "Rank") {
  count <- length(ends)
  n <- length(data[[side]])
  known <- data$value_names[[side]]
  has_values <- !is.null(data$value_names) && !identical(known, NA)
  values <- if (has_values && count <= min(most_values_shown, n / 2)) {
    sort(unique(data[[side]]), decreasing = data$top[[match(side, c("x", "y"))]] == "largest")
  }
  if (length(values) != count) return(list(title = paste(kind, "in", name), place = identity))
  edges <- seq(0.5, n + 0.5, length.out = count + 1)
  list(
    title = name, at = (edges[-1] + edges[-count - 1]) / 2,
    labels = known[values] %||% distinct_numbers(values),
    place = stats::approxfun(c(0, ends) + 0.5, edges, rule = 2)
  )
}

# With as few digits as keep them apart.
distinct_numbers <- function(values) {
  for (digits in 3:17) {
    labels <- vapply(values, format, "", digits = digits, scientific = 4)
    if (!anyDuplicated(labels)) break
  }
  labels
}

shows_only_values <- function(axes) !is.null(axes$x$at) && !is.null(axes$y$at)

# Opens the panel for ranks within `limits`, with the top at the upper right.
open_rank_plot <- function(axes, limits, title, end, is_log, ...) {
  open_plot(
    list(
      x = limits, y = limits, xlim = rev(limits), ylim = rev(limits), xaxt = "n", yaxt = "n",
      log = if (is_log) "xy" else "", xlab = axes$x$title, ylab = axes$y$title,
      main = from_end(if (shows_only_values(axes)) "Values" else title, end)
    ),
    ...
  )
  for (side in 1:2) {
    axis <- axes[[side]]
    if (is.null(axis$at)) {
      draw_rank_axis(side, limits[2], list(...))
    } else {
      draw_value_axis(side, axis$at, axis$labels, list(...))
    }
  }
  if (is.null(axes$x$at) && is.null(axes$y$at)) {
    graphics::segments(1, 1, limits[2], limits[2], col = ink[["faint"]])
  }
}

# The labels shrink, and are then cut, so that none is left out.
draw_value_axis <- function(side, at, labels, given) {
  room <- 0.9 * graphics::par("pin")[side] / length(at)
  widths <- graphics::strwidth(labels, "inches")
  # A long label can use the room that its neighbours leave.
  cex <- min(room / max(widths[-1] + widths[-length(at)], widths) * 2, 1)
  if (cex < 0.6) labels <- fit_labels(labels, room, 0.6)
  draw_axis(side, at, labels, given, max(cex, 0.6), gap.axis = 0)
}
