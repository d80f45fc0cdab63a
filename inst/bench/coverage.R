# The coverage of 95% confidence intervals on simulated data. The target is the mean of the
# estimate at that sample size, as a top-weighted coefficient changes with n. For speed this skips
# the p-values and takes 199 resamples. `width` is the mean width over 3.92 standard deviations of
# the estimate.

source(file.path("inst", "bench", "rankers.R"))
samples <- 400

settings <- utils::read.table(header = TRUE, text = "
     n strength levels model
     5      0.5    Inf normal
    15      0.5    Inf normal
    50      0      Inf normal
    50      0.5    Inf normal
    50      0.9    Inf normal
    50      0.5     10 normal
    50      0.8      5 normal
   200      0.4    Inf mixture
   300      0.5    Inf normal
  1000      0      Inf normal
    50      0      Inf rare
   150    0.8      Inf rare
")

# In the mixture, a share `strength` of the items have y = x and the others are independent. Rare
# data are binary, with a tenth of ones.
draw <- function(n, strength, levels, model) {
  x <- stats::rnorm(n)
  noise <- stats::rnorm(n)
  y <- switch(model,
    normal = ,
    rare = strength * x + sqrt(1 - strength^2) * noise,
    mixture = ifelse(stats::runif(n) < strength, x, noise)
  )
  pairs <- list(x = x, y = y)
  if (model == "rare") return(lapply(pairs, function(v) (v > stats::qnorm(0.9)) + 0))
  if (is.finite(levels)) lapply(pairs, function(v) ceiling(stats::pnorm(v) * levels)) else pairs
}

coverage <- function(method, how, n, strength, levels, model) {
  run <- function(conf.int) {
    if (method != "grouped") {
      pairs <- draw(n, strength, levels, model)
      return(
        quick_test(pairs$x, pairs$y, method, conf.int = conf.int, conf.method = how, nboot = 199)
      )
    }
    pairs <- draw(n, strength, min(levels, 4), model)
    wtest_grouped(
      pairs$x, pairs$y, distribution = "montecarlo", nsim = 1, conf.int = conf.int, threads = 1
    )
  }
  estimates <- replicate(5 * samples, watched(run(FALSE))$value$estimate)
  found <- seeded_runs(samples, function() {
    test <- watched(run(TRUE))
    c(test$value$conf.int, test$warned)
  })
  found <- found[, !is.na(found[1, ])]
  data.frame(
    judge_intervals(found, mean(estimates, na.rm = TRUE)), warned = mean(found[3, ]),
    width = mean(found[2, ] - found[1, ]) / (3.92 * stats::sd(estimates, na.rm = TRUE))
  )
}

methods <- rbind(
  data.frame(method = c(built_in_methods, "grouped"), how = "auto"),
  data.frame(method = c("spearman", "topdown"), how = "influence")
)
cases <- merge(methods, settings)
# A fifth of 5 items is too few to keep.
cases <- cases[cases$n > 5 | !startsWith(cases$method, "weighted"), ]
report(for_cases(cases, coverage), "coverage")
