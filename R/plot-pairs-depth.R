# The panel of agreement by depth: the share of the top k items of x that are in the top k of y,
# with a band for what chance gives.

plotted_depths <- function(deepest) {
  if (deepest <= 300) return(seq_len(deepest))
  unique(round(exp(seq(0, log(deepest), length.out = min(3e7 / deepest + 20, 300)))))
}

shared_by_depth <- function(items, depths) {
  in_top <- function(span, k) pmin(pmax((k - span$start) / (span$end - span$start), 0), 1)
  weights <- items$weights %||% 1
  vapply(depths, function(k) sum(weights * in_top(items$x, k) * in_top(items$y, k)) / k, 0)
}

# Without `ranks` there is no band.
plot_depth <- function(items, ranks, end, ...) {
  deepest <- length(items$x$end)
  depths <- plotted_depths(deepest)
  overlap <- shared_by_depth(items, depths)
  open_plot(
    list(
      x = c(1, deepest), y = 0:1, log = if (deepest > 100) "x" else "", xaxt = "n",
      xlab = "Depth k", ylab = depth_axis_title(end), main = from_end("Agreement by depth", end)
    ),
    ...
  )
  draw_rank_axis(1, deepest, list(...))
  if (is.null(ranks)) {
    draw_note("Dashed: what chance gives on average.")
  } else {
    band <- chance_band(ranks, depths)
    draw_note("Grey: what chance gives 95% of the time. Dashed: its mean.")
    graphics::polygon(
      c(depths, rev(depths)), c(band[1, ], rev(band[2, ])), col = ink[["faint"]], border = NA
    )
  }
  graphics::lines(depths, depths / (ranks$n %||% deepest), lty = 2, col = ink[["rule"]])
  graphics::lines(depths, overlap, col = ink[["main"]], lwd = 2)
}

# The 2.5% and 97.5% points of the share in common, given the ties, in a column for each depth.
# At depth k the items of a variable are wholly in the top, in a tie that straddles k, or out.
chance_band <- function(ranks, depths, probs = c(0.025, 0.975)) {
  classes <- lapply(group_sizes(ranks), function(sizes) {
    ends <- c(0, cumsum(sizes))
    group <- findInterval(depths, ends)
    inside <- ends[group]
    tied <- ifelse(inside == depths, 0, sizes[group])
    part <- (depths - inside) / pmax(tied, 1)
    list(sizes = cbind(inside, tied, ranks$n - inside - tied), part = part)
  })
  band <- matrix(0, length(probs), length(depths))
  patterns <- apply(cbind(classes$x$sizes, classes$y$sizes), 1, paste, collapse = " ")
  for (same in split(seq_along(depths), patterns)) {
    sizes <- lapply(classes, function(class) unname(class$sizes[same[1], ]))
    tables <- likely_tables(sizes$x, sizes$y)
    for (k in same) {
      a <- c(1, classes$x$part[k], 0)
      b <- c(1, classes$y$part[k], 0)
      band[, k] <- if (is.null(tables)) {
        smooth_overlap_quantiles(a, b, sizes, probs)
      } else {
        values <- tables$cells %*% as.vector(outer(a[1:2], b[1:2]))
        sorted <- order(values)
        values[sorted[findInterval(probs - 1e-9, cumsum(tables$probability[sorted])) + 1]]
      }
    }
  }
  pmin(pmax(band / rep(depths, each = length(probs)), 0), 1)
}

# The 3 by 3 tables with these margins whose probability is not negligible: the `cells` of the first
# two rows and columns, and the `probability`. NULL if there are too many to list.
likely_tables <- function(rows, columns) {
  n <- sum(rows)
  ranges <- Map(function(row, column) {
    mean <- row * column / n
    reach <- 4 * sqrt(mean * (1 - row / n) * (1 - column / n)) + 4
    max(floor(mean - reach), row + column - n, 0):min(ceiling(mean + reach), row, column)
  }, rows[c(1, 2, 1, 2)], columns[c(1, 1, 2, 2)])
  if (prod(lengths(ranges)) > 2e4) return(NULL)
  cells <- as.matrix(expand.grid(ranges))
  rest <- cbind(
    rows[1] - cells[, 1] - cells[, 3], rows[2] - cells[, 2] - cells[, 4],
    columns[1] - cells[, 1] - cells[, 2], columns[2] - cells[, 3] - cells[, 4],
    rows[3] - columns[1] - columns[2] + rowSums(cells)
  )
  exists <- rowSums(rest < 0) == 0
  log_mass <- -rowSums(lfactorial(cbind(cells, rest)[exists, , drop = FALSE]))
  mass <- exp(log_mass - max(log_mass))
  list(cells = cells[exists, , drop = FALSE], probability = mass / sum(mass))
}

# With so many tables the overlap is nearly normal. Cornish and Fisher's term adds its skewness.
smooth_overlap_quantiles <- function(a, b, sizes, probs) {
  n <- sum(sizes$x)
  depth <- sum(a * sizes$x)
  moment <- function(k) sum(sizes$x * (a - depth / n)^k) * sum(sizes$y * (b - depth / n)^k)
  variance <- moment(2) / (n - 1)
  third <- moment(3) * n / ((n - 1) * (n - 2))
  z <- stats::qnorm(probs)
  depth^2 / n + sqrt(variance) * z + if (variance > 0) third / variance * (z^2 - 1) / 6 else 0
}
