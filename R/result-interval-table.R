# The confidence interval for a table of counts, which costs the same for any total.

# A normal interval on Fisher's scale.
table_interval <- function(result, design, functions, level) {
  r <- unname(result$estimate) * (1 - 1e-15)
  if (is.na(r)) return(structure(c(r, r), conf.level = level))
  error <- table_standard_error(result$details$counts, design, functions) / (1 - r^2)
  margins <- normal_margins(error, limit_probabilities(result$alternative, level))
  structure(tanh(atanh(r) + margins), conf.level = level)
}

# The infinitesimal jackknife. An item moves the correlation directly, and also through the scores,
# which follow the margins.
table_standard_error <- function(counts, design, functions) {
  shares <- counts / design$n
  x <- standard_margin(rowSums(shares), design$scores$a[[1]], functions[[1]])
  y <- standard_margin(colSums(shares), design$scores$b[[1]], functions[[2]])
  r <- sum(shares * outer(x$scores, y$scores))
  influence <- outer(x$scores, y$scores) + outer(
    margin_influence(x, shares %*% y$scores, r), margin_influence(y, x$scores %*% shares, r), "+"
  )
  sqrt(sum(shares * (influence - sum(shares * influence))^2) / design$n)
}

# The scores of the groups, and the score function at the `edges` between them, in standard units.
standard_margin <- function(shares, scores, score) {
  sd <- sqrt(sum(shares * scores^2))
  edges <- score$at(pmin(cumsum(shares)[-length(shares)], 1 - 1e-16)) - mean_score(score)
  list(shares = shares, scores = scores / sd, edges = edges / sd)
}

# `others` has, for each group, the total over its cells of share times the other variable's score.
margin_influence <- function(margin, others, r) {
  residuals <- as.vector(others) / margin$shares - r * margin$scores
  by_edge <- diff(residuals * margin$scores) - margin$edges * diff(residuals)
  rev(cumsum(rev(c(by_edge, 0)))) - r * margin$scores^2 / 2
}
