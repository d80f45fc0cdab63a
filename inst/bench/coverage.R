# The coverage of 95% confidence intervals on simulated bivariate normal data. The target is the
# mean of the estimate at that sample size, as a top-weighted coefficient changes with n.

source(file.path("inst", "bench", "common.R"))

methods <- c(
  "kendall", "spearman", "normal", "blest", "topdown", "geometric", "weighted_spearman",
  "weighted_topdown", "weighted_kendall", "ap", "vigna"
)
settings <- data.frame(
  n = c(15, 50, 200, 50, 50, 50), rho = c(0.5, 0.5, 0.5, 0, 0.9, 0.5), levels = c(rep(Inf, 5), 10)
)

coverage <- function(method, n, rho, levels) {
  draw <- function() {
    pairs <- rpairs(n, wm_normal(rho))
    if (is.finite(levels)) ceiling(stats::pnorm(as.matrix(pairs)) * levels) else as.matrix(pairs)
  }
  target <- mean(replicate(5000, wcor(draw(), method = method)[1, 2]), na.rm = TRUE)
  mean(replicate(1000, {
    pairs <- draw()
    limits <- wtest(
      pairs[, 1], pairs[, 2], method, distribution = "montecarlo", nsim = 1, conf.int = TRUE,
      nboot = 1000
    )$conf.int
    limits[1] <= target && target <= limits[2]
  }), na.rm = TRUE)
}

set.seed(1)
cases <- merge(data.frame(method = methods), settings)
cases$coverage <- suppressWarnings(unlist(.mapply(coverage, cases, NULL)))
report(cases, "coverage")
