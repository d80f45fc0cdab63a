# The names of the top items: what a result keeps of them, and how they are written on a plot.

most_names_kept <- 20

# The names of the top items, sorted by x and then y, and by y and then x. A result's ranks give the
# same two orders, so it needs nothing else to match names to points.
top_item_names <- function(sample) {
  names <- sample$items
  # A truncated test has names only for the items that were observed, which come first.
  named <- seq_along(names)
  x <- sample$x[named] * if (sample$top[1] == "largest") -1 else 1
  y <- sample$y[named] * if (sample$top[2] == "largest") -1 else 1
  count <- min(most_names_kept, length(x))
  cut_of <- function(values) sort.int(values, partial = count)[count]
  first_by <- function(main, other) {
    cut <- cut_of(main)
    rows <- which(main <= cut)
    # A large tie at the last place is first narrowed by the other variable, to keep the sort small.
    within <- replace(other[rows], main[rows] < cut, -Inf)
    rows <- rows[within <= cut_of(within)]
    names[rows[order(main[rows], other[rows], names[rows], method = "radix")[seq_len(count)]]]
  }
  list(x = first_by(x, y), y = first_by(y, x))
}

# The named items among the top `count` of each variable, best first: their `name`, and their
# `place` among the items sorted by x and then y.
named_items <- function(details, count) {
  count <- min(count, length(details$names$x))
  if (count == 0) return(data.frame(place = integer(), name = character()))
  first <- seq_len(count)
  shown <- details$ranks$arrangement[seq_len(details$shown %||% details$ranks$n)]
  items <- data.frame(
    place = c(rbind(first, order(shown)[first])),
    name = c(rbind(details$names$x[first], details$names$y[first]))
  )
  items[!duplicated(items$place) & !is.na(items$name) & nzchar(items$name), ]
}

# Writes each label in the nearest free place, with a line to its point. `others` are further
# points, as list(x, y), that are better not covered. A label with no room is left out.
draw_labels <- function(x, y, labels, others, cex = 0.7) {
  convert <- function(x, y, from, to) {
    list(x = graphics::grconvertX(x, from, to), y = graphics::grconvertY(y, from, to))
  }
  points <- convert(x, y, "user", "inches")
  half_widths <- graphics::strwidth(labels, "inches", cex = cex) / 2 + 0.02
  half_height <- 0.8 * graphics::strheight("M", "inches", cex = cex)
  spots <- place_labels(
    points, half_widths, half_height, convert(others$x, others$y, "user", "inches"),
    frame = convert(0:1, 0:1, "npc", "inches")
  )
  tips <- convert(spots$tip_x, spots$tip_y, "inches", "user")
  graphics::segments(x, y, tips$x, tips$y, col = ink[["rule"]], lwd = 0.6, xpd = TRUE)
  corner <- function(side) {
    convert(spots$x + side * half_widths, spots$y + side * half_height, "inches", "user")
  }
  graphics::rect(
    corner(-1)$x, corner(-1)$y, corner(1)$x, corner(1)$y, col = "#FFFFFFB0", border = NA
  )
  centres <- convert(spots$x, spots$y, "inches", "user")
  graphics::text(centres$x, centres$y, labels, cex = cex, xpd = TRUE)
}

# For each label, its centre and the tip of its line, in inches, or NA if there is no room.
# Positions are tried in rings around its point, and penalised for covering points and crossing
# lines.
place_labels <- function(points, half_widths, half_height, others, frame) {
  ring <- expand.grid(angle = pi * (1 + 0:23 / 12), reach = 0.12 + 0:14 * 0.08)
  spots <- data.frame(x = NA * points$x, y = NA_real_, tip_x = NA_real_, tip_y = NA_real_)
  lines <- list(x = numeric(), y = numeric())
  along <- 1:16 / 16
  # How many of the boxes around `centres` each of `at` lies in.
  hits <- function(at, centres, half_width, half_height) {
    is_near <- function(axis, half) abs(outer(centres[[axis]], at[[axis]], "-")) < half
    colSums(is_near("x", half_width) & is_near("y", half_height), na.rm = TRUE)
  }
  for (k in seq_along(half_widths)) {
    width <- half_widths[k]
    step <- list(x = ring$reach * cos(ring$angle), y = ring$reach * sin(ring$angle))
    paths <- Map(function(from, step) from[k] + as.vector(outer(along, step)), points, step)
    at <- list(
      x = points$x[k] + step$x + width * pmin(pmax(3 * cos(ring$angle), -1), 1),
      y = points$y[k] + step$y + half_height * sin(ring$angle)
    )
    is_free <- hits(at, spots, half_widths + width, 2 * half_height) == 0 &
      hits(at, points, width + 0.05, half_height + 0.05) == 0 &
      at$x - width > frame$x[1] & at$x + width < frame$x[2] + 0.1 &
      at$y - half_height > frame$y[1] & at$y + half_height < frame$y[2] + 0.03
    if (!any(is_free)) next
    on_path <- hits(paths, spots, half_widths, half_height) +
      hits(paths, lapply(points, `[`, -k), 0.06, 0.06)
    crossings <- hits(at, lines, width, half_height) + colSums(matrix(on_path, length(along)))
    covered <- pmin(hits(at, others, width + 0.03, half_height + 0.03), 4)
    best <- which(is_free)[which.min((ring$reach + 0.3 * covered + (crossings > 0))[is_free])]
    path <- lapply(paths, `[`, (best - 1) * length(along) + seq_along(along))
    spots[k, ] <- c(at$x[best], at$y[best], path$x[length(along)], path$y[length(along)])
    lines <- Map(c, lines, path)
  }
  spots
}
