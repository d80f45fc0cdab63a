normal_pairs <- function(n, rho) {
  x <- stats::rnorm(n)
  list(x = x, y = rho * x + sqrt(1 - rho^2) * stats::rnorm(n))
}

# The interval of wtest(), without the cost of a p-value.
bare_interval <- function(data, method, nboot = 200, how = "auto", probs = c(0.025, 0.975)) {
  ranks <- rank_pairs(data, c("largest", "largest"), 1)
  design <- new_design(scores_for(as_statistic(method), ranks$n), ranks)
  estimate <- cpp_describe(design, ranks$arrangement)$estimate
  pair_interval(estimate, design, ranks$arrangement, probs, nboot, 1, how)
}

# `limits` has a column for each interval.
share_covering <- function(limits, target) mean(limits[1, ] <= target & target <= limits[2, ])
