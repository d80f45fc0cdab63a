# The plot of a concordance among several rankings.

plot_rankings <- function(result, ...) {
  ratings <- stored_ratings(result$details)
  count <- length(ratings$sizes)
  has_key <- count <= 16
  old <- graphics::par("mar")
  on.exit(graphics::par(mar = old))
  if (has_key) key <- make_room_for_key(shorten(ratings$judges))
  places <- seq_len(min(most_rows_drawn(), 20, ratings$n))
  has_gap <- is_both_ends(result$details[["method"]]) && length(places) < ratings$n
  upper <- ceiling(length(places) / 2)
  if (has_gap) places[-seq_len(upper)] <- places[-seq_len(upper)] + ratings$n - length(places)
  is_log <- is_complete(ratings) && !has_gap
  items <- order(-result$details$totals)[places]
  points <- rating_points(ratings, items)
  ranges <- if (!is.null(result[["conf.int"]])) result$consensus[places, ]
  if (anyNA(ranges$rank.low)) ranges <- NULL
  lowest <- max(points$rank, ranges$rank.high)
  labels <- ratings$labels[items]
  open_rows(
    if (is.character(labels)) labels else paste("item", labels),
    right = if (!is.null(ranges)) rank_ranges(ranges), right_title = "true rank",
    list(
      x = c(1, lowest), xaxt = "n", log = if (is_log && lowest > 200) "x" else "",
      xlab = paste0("Rank in each ranking", if (!is_complete(ratings)) ", scaled to all the items"),
      main = sprintf("The %s items of the consensus", if (has_gap) "top and bottom" else "top")
    ),
    ...
  )
  draw_rank_axis(1, lowest, list(...))
  if (has_gap) graphics::abline(h = upper + 0.5, lty = 2, col = ink[["rule"]])
  draw_rank_ranges(points, ranges)
  styles <- series_styles(count)
  if (!has_key) {
    opacity <- min(0.5, 600 / nrow(points) + 0.1)
    styles$col[] <- grDevices::adjustcolor(ink[["main"]], opacity)
    styles$pch[] <- 16
  }
  graphics::points(
    points$rank, points$height, pch = styles$pch[points$judge], col = styles$col[points$judge],
    cex = if (nrow(points) > 1000) 0.6 else 0.9
  )
  if (has_key) draw_key(key, col = styles$col, pch = styles$pch)
  notes <- c(
    if (!has_key) sprintf("A point for each rating, by %s judges.", show_count(count)),
    if (!is.null(ranges)) {
      sprintf("Bars: %s%% rank intervals.", format(100 * attr(result$conf.int, "conf.level")))
    }
  )
  if (length(notes) > 0) draw_note(paste(notes, collapse = " "))
}

# Each item's rank interval if it has one, and otherwise the range of its points.
draw_rank_ranges <- function(points, ranges) {
  rows <- seq_len(max(points$row))
  if (is.null(ranges)) {
    ends <- vapply(split(points$rank, points$row), range, numeric(2))
    return(graphics::segments(ends[1, ], rows, ends[2, ], col = ink[["pale"]], lwd = 2))
  }
  graphics::rect(
    ranges$rank.low - 0.3, rows - 0.42, ranges$rank.high + 0.3, rows + 0.42, border = NA,
    col = grDevices::adjustcolor(ink[["pale"]], 0.7)
  )
}

# A point for each rating of these items, which have a `row` each. A judge's ranks are stretched to
# run over all the items.
rating_points <- function(ratings, items) {
  judge <- judge_of(ratings)
  ranks <- (rating_ranks(ratings) - 0.5) * (ratings$n / ratings$sizes[judge]) + 0.5
  points <- data.frame(row = match(ratings$items, items), judge = judge, rank = ranks)
  points <- points[!is.na(points$row), ]
  # Judges who give an item the same rank are stacked, lest one hide another.
  stacked <- function(same) -centred_ranks(length(same)) * min(0.35, 0.7 / length(same))
  points$height <- points$row +
    stats::ave(points$rank, paste(points$row, points$rank), FUN = stacked)
  points
}
