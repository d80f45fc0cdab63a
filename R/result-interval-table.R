# A table of counts as a panel (R/panel.R), for its interval.

most_table_items <- 1e5

# The panel lists the table's items only if it can be resampled. Its influences come from the cells,
# and so cost the same for any total. The rows and columns of `counts` run from the bottom.
with_table_interval <- function(result, counts, design, functions, asked, conf.int) {
  n <- design$n
  is_listed <- n <= most_table_items
  if (!is_listed && !asked$how %in% c("auto", "influence")) {
    abort(
      "`conf.method` = \"%s\" can resample a table of at most %s items, not %s.
      Use \"influence\".",
      asked$how, show_count(most_table_items), show_count(n), class = "wtest_too_large"
    )
  }
  estimate <- result$estimate[[1]]
  panel <- list(
    references = 1L, rankers = 1L, sizes = n, kinds = 1L, scores = list(design$scores),
    estimates = matrix(estimate), shares = as.double(!is.na(estimate)), is_whole = FALSE,
    range = c(-1, 1), moments = function() table_moments(counts, design, functions),
    outside_largest = n - cbind(max(design$ties_x), max(design$ties_y))
  )
  if (is_listed) {
    items <- lapply(list(x = row(counts), y = col(counts)), function(k) cbind(rep(k, counts) + 0))
    scores <- linear_scores(
      scores_by_rank(functions[[1]], design$scores$a[[1]], design$ties_x),
      scores_by_rank(functions[[2]], design$scores$b[[1]], design$ties_y)
    )
    panel[c("x", "y", "scores", "sizes")] <- c(items, list(list(scores), as.integer(n)))
  } else {
    asked$how <- "influence"
  }
  with_interval(result, panel, asked, conf.int)
}

# The score function at the middle of each rank, from the top. Within each category it is moved to
# have that category's own score as its mean.
scores_by_rank <- function(score, by_category, sizes) {
  values <- score$at(stats::ppoints(sum(sizes), 0.5))
  means <- rowsum(values, rep(seq_along(sizes), sizes))[, 1] / sizes
  rev(values + rep(unname(by_category - means), sizes))
}

table_moments <- function(counts, design, functions) {
  margins <- Map(
    standard_margin, design[c("ties_x", "ties_y")], c(design$scores$a, design$scores$b), functions
  )
  cpp_table_moments(counts + 0, margins[[1]], margins[[2]])
}

# The scores of the groups, and the score function at the `edges` between them, in standard units.
standard_margin <- function(sizes, scores, score) {
  shares <- sizes / sum(sizes)
  sd <- sqrt(sum(shares * scores^2))
  edges <- score$at(pmin(cumsum(shares)[-length(shares)], 1 - 1e-16)) - mean_score(score)
  list(sizes = sizes, scores = scores / sd, edges = edges / sd)
}
