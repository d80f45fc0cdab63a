normal_pairs <- function(n, rho) {
  x <- stats::rnorm(n)
  list(x = x, y = rho * x + sqrt(1 - rho^2) * stats::rnorm(n))
}

pair_panel <- function(data, method, resample = "items") {
  blocking <- list(weights = "size", resample = resample)
  new_panel(data$x + 0, cbind(data$y + 0), data[["block"]], as_statistic(method), blocking, 1)
}

# The interval of wtest(), without the cost of a p-value.
bare_interval <- function(data, method, nboot = 200, how = "auto", resample = "items") {
  asked <- check_interval(0.95, "two.sided", nboot, how, NULL, 1)
  found <- panel_intervals(pair_panel(data, method, resample), asked)
  list(limits = c(found$low, found$high), stderr = found$stderr, caveat = found$caveat)
}

expect_same_law <- function(first, second) {
  expect_gt(suppressWarnings(stats::ks.test(round(first, 9), round(second, 9)))$p.value, 1e-3)
}

# `limits` has a column for each interval.
misses <- function(limits, target) unname(target < limits[1, ] | limits[2, ] < target)
