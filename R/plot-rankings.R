# The plot of a concordance among several rankings.

plot_rankings <- function(result, ...) {
  details <- result$details
  ranks <- apply(-details$values, 2, rank)
  best <- utils::head(order(-details$totals), 20)
  labels <- shorten(details$items[best] %||% paste("item", details$rows[best] %||% best), 40)
  ranks <- ranks[best, , drop = FALSE]
  rows <- rev(seq_along(best))
  count <- ncol(ranks)
  has_key <- count <= 16
  old <- make_room_for(labels, extra = 1.5)
  on.exit(graphics::par(old))
  if (has_key) key <- make_room_for_key(ranking_names(ranks))
  open_plot(
    list(
      x = range(1, ranks), y = range(rows) + c(-0.3, 0.3), xaxt = "n", yaxt = "n",
      log = if (max(ranks) > 200) "x" else "", xlab = "Rank in each ranking", ylab = "",
      main = "The top items, by total score"
    ),
    ...
  )
  draw_rank_axis(1, max(ranks), list(...))
  row_height <- graphics::par("pin")[2] / (length(rows) + 1)
  cex <- min(0.8, 0.75 * row_height / graphics::strheight("M", "inches"))
  graphics::axis(2, rows, labels, las = 1, tick = FALSE, cex.axis = cex, gap.axis = -1)
  graphics::segments(apply(ranks, 1, min), rows, apply(ranks, 1, max), col = ink[["pale"]], lwd = 2)

  # Rankings that give an item the same rank are stacked, lest one hide another.
  stacked <- function(same) -centred_ranks(length(same)) * min(0.35, 0.7 / length(same))
  heights <- rows + stats::ave(as.vector(ranks), paste(row(ranks), ranks), FUN = stacked)
  styles <- series_styles(count)
  if (!has_key) styles <- list(col = grDevices::adjustcolor(ink[["main"]], 0.5), pch = 16)
  graphics::points(
    as.vector(ranks), heights, pch = rep(styles$pch, each = length(rows)),
    col = rep(styles$col, each = length(rows)), cex = 0.9
  )
  if (has_key) {
    draw_key(key, col = styles$col, pch = styles$pch)
  } else {
    draw_note(sprintf("A point for each of %s rankings", show_count(count)))
  }
}

ranking_names <- function(ranks) {
  names <- colnames(ranks) %||% character(ncol(ranks))
  shorten(ifelse(is.na(names) | names == "", paste("ranking", seq_along(names)), names))
}
