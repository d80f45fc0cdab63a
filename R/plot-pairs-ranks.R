# The two ranks of each item.

# The weight of each rank of x and of y. For plain scores it is their slope.
rank_sensitivity <- function(scores, n) {
  if (!is.null(scores$weights)) return(list(x = scores$weights, y = numeric(n)))
  if (scores$form == "vigna") return(list(x = scores$a[[1]], y = scores$a[[1]]))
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

plot_ranks <- function(items, details, ...) {
  n <- details$ranks$n
  by_rank <- rank_sensitivity(scores_for(details$method, n), n)
  shared <- function(weights, span) {
    totals <- c(0, cumsum(weights))
    pmax(totals[span$end + 1] - totals[span$start + 1], 0) / (span$end - span$start)
  }
  weight <- shared(by_rank$x, items$x) + shared(by_rank$y, items$y)
  weight <- weight / max(weight, .Machine$double.xmin)
  # Of very many items, the top ones and an even sample of the rest show the picture.
  drawn <- which(
    pmin(items$x$start, items$y$start) < 1000 & items$x$end - items$x$start < 1e4 |
      seq_along(weight) %% ceiling(n / 1e4) == 0
  )
  open_plot(
    list(
      x = c(1, n), y = c(1, n), xlim = c(n, 1), ylim = c(n, 1), xlab = "Rank in x",
      ylab = "Rank in y", main = "Ranks, sized by weight", las = if (n < 1e4) 1 else 0
    ),
    ...
  )
  graphics::abline(0, 1, col = ink[["faint"]])
  middle <- function(span) ((span$start + span$end + 1) / 2)[drawn]
  largest <- if (min(weight) > 0.5) min(1.3, 12 / sqrt(n)) else 2.8
  graphics::points(
    middle(items$x), middle(items$y), pch = 21, cex = pmax(largest * sqrt(weight[drawn]), 0.35),
    xpd = TRUE, col = ifelse(weight[drawn] > 0, ink[["main"]], ink[["rule"]]),
    bg = grDevices::adjustcolor(ink[["main"]], 0.35)
  )
}
