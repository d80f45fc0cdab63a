# The plots of two ranked lists: side by side, and their overlap by depth.

# `which` and `labels` are NULL if they were not given.
plot_lists <- function(result, which, labels, ...) {
  details <- result$details
  which <- check_choices(which %||% details$kind, c("lists", "overlap"), "which")
  places <- check_whole(labels %||% 20, "labels", 1, 200)
  if ("overlap" %in% which && is.na(details$universe)) {
    abort("The \"overlap\" panel needs a test that was given a `universe`.")
  }
  ends <- plotted_ends(details[["method"]])
  old <- start_panels(length(which) + ("lists" %in% which) * (length(ends) - 1))
  on.exit(graphics::par(old))
  for (panel in which) {
    if (panel == "overlap") plot_overlap(result, ...)
    if (panel == "lists") for (end in ends) plot_side_by_side(details, places, end, ...)
  }
}

plot_overlap <- function(result, ...) {
  alpha <- result$details$alpha %||% 0.05
  test <- if (is.null(result$curve)) overlap_test(result$details, NULL, alpha)
  curve <- result$curve %||% test$curve
  best <- curve[test$best %||% result$estimate[["depth"]], ]
  # The overlap of long lists is mostly what chance gives, which would hide the rest.
  excess <- curve$overlap - curve$expected
  band <- curve$band - curve$expected
  key <- make_room_for_key(
    c("observed", "by chance", sprintf("%s%% band, all depths", format(100 * (1 - alpha))))
  )
  on.exit(graphics::par(key$old))
  open_plot(
    list(
      x = c(0.5, nrow(curve) + 0.5), y = range(0, 1, excess, band), xaxt = "n", xlab = "Depth",
      ylab = "Shared items beyond chance", main = "Overlap by depth"
    ),
    ...
  )
  draw_rank_axis(1, nrow(curve), list(...))
  edges <- rep(curve$depth, each = 2) + c(-0.5, 0.5)
  base <- min(0, excess)
  graphics::polygon(
    c(0.5, edges, max(edges)), c(base, rep(band, each = 2), base), col = ink[["faint"]], border = NA
  )
  graphics::lines(range(edges), c(0, 0), col = ink[["rule"]], lty = 2)
  graphics::lines(edges, rep(excess, each = 2), col = ink[["main"]], lwd = 2)
  if (best$p.value < 1) {
    graphics::segments(best$depth, base, y1 = excess[best$depth], col = ink[["accent"]], lty = 3)
    graphics::points(best$depth, excess[best$depth], pch = 16, cex = 1.3, col = ink[["accent"]])
    draw_note(sprintf(
      "Best depth %s: %s shared, %s by chance", show_count(best$depth), show_count(best$overlap),
      format(best$expected, digits = 2, big.mark = ",", scientific = FALSE)
    ))
  }
  draw_key(key, col = ink[c("main", "rule", "faint")], lty = c(1, 2, 1), lwd = c(2, 1, 8))
}

plot_side_by_side <- function(details, places, end, ...) {
  lists <- side_by_side(if (end == "bottom") lapply(details$lists, lapply, rev) else details$lists)
  counts <- vapply(lists, nrow, 0)
  rows <- min(places, max(counts))
  is_cut <- max(counts) > rows
  old <- graphics::par(mar = replace(graphics::par("mar"), c(1, 2, 4), c(0.6, 0.5, 0.5)))
  on.exit(graphics::par(old))
  open_plot(
    list(
      x = c(-1, 1), y = c(-0.3, rows + is_cut), ylim = c(rows + is_cut, -0.3), axes = FALSE,
      xlab = "", ylab = "", main = from_end("The lists side by side", end)
    ),
    ...
  )
  shown <- lapply(lists, function(list) {
    list <- utils::head(list, rows)
    list$label <- shorten(list$item, 30)
    list
  })
  widest <- max(graphics::strwidth(c(shown[[1]]$label, shown[[2]]$label)))
  cex <- min(0.85, 0.62 / widest, 0.7 / abs(graphics::strheight("M")))
  edge <- 0.24
  for (k in 1:2) {
    side <- c(-1, 1)[k]
    list <- shown[[k]]
    at <- seq_len(nrow(list))
    colour <- ifelse(is.na(list$partner), ink[["rule"]], ink[["main"]])
    gap <- 0.02 + max(graphics::strwidth(list$place, cex = 0.85 * cex))
    write <- function(indent, ...) graphics::text(side * (edge + indent), ..., adj = 2 - k)
    write(0.03, at, list$place, cex = 0.85 * cex, col = ink[["rule"]])
    write(0.04 + gap, at, list$label, cex = cex, col = colour, xpd = NA)
    heading <- shorten(details$labels[k], 30)
    room <- 0.78 / graphics::strwidth(heading, font = 2)
    write(0.03, -0.2, heading, font = 2, cex = min(0.85, room))
    if (counts[k] > rows) {
      more <- sprintf("and %s more", show_count(counts[k] - rows))
      write(0.03, rows + 1, more, cex = cex, font = 3, col = ink[["rule"]])
    }
    joined <- at[!is.na(list$partner) & (k == 1 | list$partner > rows)]
    is_below <- list$partner[joined] > rows
    graphics::segments(
      rep(side * edge, length(joined)), joined, rep(-side * edge, length(joined)),
      pmin(list$partner[joined], rows + 1), col = ink[ifelse(is_below, "pale", "main")], lwd = 1.5
    )
  }
  draw_note(sprintf(
    "%s shared, of %s and %s items; grey names are in one list only",
    show_count(sum(!is.na(lists[[1]]$partner))), show_count(counts[1]), show_count(counts[2])
  ))
}

# Each list's items, their places as shown, and their rows in the other. Within a tie, the items
# follow their places in the other list, so that their lines do not cross.
side_by_side <- function(lists) {
  firsts <- lapply(lists, function(list) rep(cumsum(list$sizes) - list$sizes + 1, list$sizes))
  items <- lapply(1:2, function(k) {
    own <- lists[[k]]$items
    elsewhere <- firsts[[3 - k]][match(own, lists[[3 - k]]$items)]
    own[order(firsts[[k]], elsewhere, own, method = "radix")]
  })
  lapply(1:2, function(k) {
    is_tied <- rep(lists[[k]]$sizes > 1, lists[[k]]$sizes)
    data.frame(
      item = items[[k]], place = sprintf("%.0f%s", firsts[[k]], ifelse(is_tied, "=", "")),
      partner = match(items[[k]], items[[3 - k]])
    )
  })
}
