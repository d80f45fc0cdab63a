# The coverage of 95% confidence intervals on simulated bivariate normal data. The target is the
# mean of the estimate at that sample size, as a top-weighted coefficient changes with n.

source(file.path("inst", "bench", "common.R"))

settings <- data.frame(
  n = c(15, 50, 200, 50, 50, 50), rho = c(0.5, 0.5, 0.5, 0, 0.9, 0.5), levels = c(rep(Inf, 5), 10)
)

coverage <- function(method, n, rho, levels) {
  # A table needs few categories.
  if (method == "grouped") levels <- min(levels, 4)
  test <- function(...) {
    pairs <- rpairs(n, wm_normal(rho))
    if (is.finite(levels)) pairs <- ceiling(stats::pnorm(as.matrix(pairs)) * levels)
    quickly <- function(f, ...) {
      f(pairs[, 1], pairs[, 2], distribution = "montecarlo", nsim = 1, ...)
    }
    if (method == "grouped") quickly(wtest_grouped, ...) else quickly(wtest, method, ...)
  }
  target <- mean(replicate(4000, test()$estimate), na.rm = TRUE)
  limits <- replicate(1000, test(conf.int = TRUE)$conf.int)
  mean(limits[1, ] <= target & target <= limits[2, ], na.rm = TRUE)
}

set.seed(1)
cases <- merge(data.frame(method = c(built_in_methods, "grouped")), settings)
cases <- cases[cases$method != "grouped" | is.infinite(cases$levels), ]
cases$coverage <- suppressWarnings(unlist(.mapply(coverage, cases, NULL)))
report(cases, "coverage")
