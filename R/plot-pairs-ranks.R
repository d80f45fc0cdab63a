# The scatter plot of each item's two ranks. With many items, crowded regions become shaded cells.

# The weight of each rank of x and of y. For plain scores it is their slope.
rank_sensitivity <- function(scores, n) {
  if (!is.null(scores$weights)) return(list(x = scores$weights, y = numeric(n)))
  if (!is.null(form_traits(scores$form))) {
    weights <- form_traits(scores$form)$rank_weights(scores, n)
    return(list(x = weights, y = weights))
  }
  if (scores$form == "pairwise") {
    return(list(
      x = numeric(n), y = if (scores$along_y) pmax(scores$b[[1]], 1 / seq_len(n)) else rep(1, n)
    ))
  }
  slope <- function(rows) {
    gaps <- sqrt(rowSums(diff(rows)^2))
    (c(gaps[1], gaps) + c(gaps, gaps[n - 1])) / max(gaps, .Machine$double.xmin)
  }
  list(
    x = slope(scores$matrix %||% do.call(cbind, scores$a)),
    y = slope(if (is.null(scores$matrix)) do.call(cbind, scores$b) else t(scores$matrix))
  )
}

# How much the statistic depends on each item's exact place, from 0 to 1.
item_weights <- function(items, method, n) {
  by_rank <- rank_sensitivity(scores_for(method, n), n)
  shared <- function(weights, span) {
    totals <- c(0, cumsum(weights))
    pmax(totals[span$end + 1] - totals[span$start + 1], 0) / (span$end - span$start)
  }
  weight <- shared(by_rank$x, items$x) + shared(by_rank$y, items$y)
  weight / max(weight, .Machine$double.xmin)
}

plot_ranks <- function(items, result, labels, end, ...) {
  details <- result$details
  n <- details$ranks$n
  ends <- lapply(group_sizes(details$ranks), cumsum)
  variables <- strsplit(result$data.name, " and ", fixed = TRUE)[[1]]
  if (length(variables) != 2 || any(nchar(variables) > 24)) variables <- c("x", "y")
  axes <- Map(rank_axis, c(x = "x", y = "y"), ends, list(details[["data"]]), variables)
  places <- Map(function(span, axis) axis$place((span$start + span$end + 1) / 2), items, axes)
  is_crowded <- length(places$x) > 1000
  # Among many items only a logarithmic axis shows the top, unless ties have merged it.
  has_fine_top <- function(ends) length(ends) > most_values_shown && ends[1] < n / 100
  is_log <- n > 300 && all(vapply(ends, has_fine_top, NA))
  open_rank_plot(axes, c(1, n), "Ranks", end, is_log, ...)
  is_drawn <- if (is_crowded) draw_rank_cells(items, ends, axes) else TRUE
  points <- distinct_points(lapply(places, `[`, is_drawn))
  points <- points[is_in_view(points), ]
  if (is_crowded) {
    draw_rank_points(points, 0.5, TRUE, has_numbers = shows_only_values(axes))
  } else {
    weight <- item_weights(items, details$method, n)[points$first]
    largest <- if (all(weight > 0.5)) min(1.3, 12 / sqrt(nrow(points))) else 2.8
    sharing <- draw_rank_points(points, pmax(largest * sqrt(weight), 0.35), weight > 0)
    draw_note(paste(c("Area: weight in the statistic.", sharing), collapse = " "))
  }
  # Names should avoid the shaded cells too, for which a sample of all the items stands in.
  sample <- lapply(places, function(place) place[seq(1, length(place), length.out = 1000)])
  others <- Map(c, points[c("x", "y")], if (is_crowded) sample else number_places(points))
  named <- named_items(details, labels)
  name_top_items(named[is_in_view(lapply(places, `[`, named$place)), ], places, others)
}

# Roughly where the counts are written beside points that several items share.
number_places <- function(points) {
  shared <- points[points$count > 1, ]
  inches <- graphics::grconvertX(shared$x, to = "inches") + 0.12
  list(x = graphics::grconvertX(inches, from = "inches"), y = shared$y)
}

# Points may overhang the panel, so those that a user's limits leave out must not be drawn at all.
is_in_view <- function(points) {
  abs(graphics::grconvertX(points$x, to = "npc") - 0.5) <= 0.5 &
    abs(graphics::grconvertY(points$y, to = "npc") - 0.5) <= 0.5
}

# The distinct points and their `count` of items. The items are sorted, so those at one point are
# adjacent, and `first` is the first of them.
distinct_points <- function(places) {
  first <- which(c(length(places$x) > 0, diff(places$x) != 0 | diff(places$y) != 0))
  data.frame(
    x = places$x[first], y = places$y[first], count = diff(c(first, length(places$x) + 1)),
    first = first
  )
}

# Returns the words that explain how shared points are shown, if there are any.
draw_rank_points <- function(points, sizes, has_weight, has_numbers = sum(points$count > 1) <= 40) {
  if (nrow(points) == 0) return(NULL)
  sizes <- rep_len(sizes, nrow(points))
  is_shared <- points$count > 1
  most <- max(points$count, 2)
  depth <- if (has_numbers) 0.3 else 0.15 + 0.85 * (points$count - 1) / (most - 1)
  graphics::points(
    points$x, points$y, pch = 21, cex = sizes, xpd = TRUE,
    col = ifelse(has_weight, ink[["main"]], ink[["rule"]]),
    bg = grDevices::rgb(t(grDevices::col2rgb(ink[["main"]])) / 255, alpha = depth)
  )
  if (!any(is_shared)) return(NULL)
  if (!has_numbers) return(sprintf("Darker: more items, up to %d.", most))
  for (k in which(is_shared)) {
    graphics::text(
      points$x[k], points$y[k], points$count[k], pos = 4, offset = 0.1 + 0.2 * sizes[k], cex = 0.7,
      col = ink[["accent"]], font = 2, xpd = TRUE
    )
  }
  "Number: items at the point."
}

# Shades a grid by its counts over those of independence, and returns which items lie in cells too
# sparse for that. No edge splits a tie, so that the grid adds no pattern of its own.
draw_rank_cells <- function(items, ends, axes) {
  n <- max(ends$x)
  edges <- Map(function(ends, is_log) {
    if (length(ends) <= most_values_shown) return(c(0, ends))
    count <- if (is_log) 20 else min(floor(sqrt(length(items$x$end) / 40)), 20)
    wanted <- if (is_log) n^(1:count / count) else n * 1:count / count
    unique(c(0, ends[pmax(findInterval(wanted, ends), 1)], n))
  }, ends, graphics::par("xlog", "ylog"))
  edges$x <- unique(pmin(edges$x, max(items$x$end))) # truncated data stop short
  shape <- lengths(edges) - 1
  cell <- findInterval(items$x$start, edges$x) +
    shape[1] * (findInterval(items$y$start, edges$y) - 1)
  counts <- matrix(as.double(tabulate(cell, prod(shape))), shape[1])
  expected <- outer(rowSums(counts), diff(edges$y)) / n
  is_shaded <- pmax(counts, expected) >= 25
  edge <- function(side, at) pmax(axes[[side]]$place(edges[[side]][at[is_shaded]] + 0.5), 1)
  left <- edge("x", row(counts))
  right <- edge("x", row(counts) + 1)
  high <- edge("y", col(counts))
  low <- edge("y", col(counts) + 1)
  # Chance is grey, not white, so that a crowded cell never looks empty.
  shades <- shade_of(log2(counts / expected)[is_shaded] / 2, c("#E07B45", "grey72", "#3F82BD"))
  graphics::rect(left, low, right, high, col = shades, border = "grey80", lwd = 0.5)
  if (max(shape) <= most_values_shown && !graphics::par("xlog") && !graphics::par("ylog")) {
    numbers <- show_count(counts[is_shaded])
    fits <- abs(graphics::strwidth(numbers, cex = 0.6)) < 0.95 * (right - left) &
      abs(graphics::strheight(numbers, cex = 0.6)) < low - high
    graphics::text((left + right) / 2, (low + high) / 2, ifelse(fits, numbers, ""), cex = 0.6)
  }
  draw_note("Cells against chance: blue more, grey as many, orange fewer.")
  !is_shaded[cell]
}

# A point that many items share is named after one of them.
name_top_items <- function(named, places, others) {
  if (nrow(named) == 0) return(invisible())
  x <- places$x[named$place]
  y <- places$y[named$place]
  point <- factor(paste(x, y), unique(paste(x, y)))
  first <- !duplicated(point)
  counts <- mapply(function(x, y) sum(places$x == x & places$y == y), x[first], y[first])
  labels <- mapply(function(names, count) {
    if (count == length(names) && count <= 2) return(paste(names, collapse = ", "))
    paste0(names[1], " +", show_count(count - 1))
  }, split(shorten(named$name), point), counts)
  draw_labels(x[first], y[first], labels, others)
}
