# How often wtest_compare() rejects at 5% when y and z agree equally with x, on simulated normal
# data. Each has correlation `strength` with x, and what is left of them has correlation `related`.
# For speed this takes 199 resamples. `quiet` is the size among the calls that did not warn.

source(file.path("inst", "bench", "common.R"))
internal <- asNamespace("wranktest")
samples <- 600

settings <- utils::read.table(header = TRUE, text = "
    n strength related levels
   30      0       0      Inf
   30      0.6     0      Inf
   30      0.6     0.9    Inf
   30      0.9     0      Inf
   30      0.6     0.5     10
  100      0.6     0.5    Inf
")

draw <- function(n, strength, related, levels) {
  x <- stats::rnorm(n)
  shared <- sqrt(related) * stats::rnorm(n)
  ranker <- function() {
    strength * x + sqrt(1 - strength^2) * (shared + sqrt(1 - related) * stats::rnorm(n))
  }
  values <- list(x = x, y = ranker(), z = ranker())
  if (is.finite(levels)) lapply(values, function(v) ceiling(stats::pnorm(v) * levels)) else values
}

size <- function(method, ...) {
  method <- internal$as_statistic(method)
  setting <- list(...)
  outcomes <- replicate(samples, {
    pairings <- internal$rank_triples(do.call(draw, setting), rep("largest", 3), method, 1)
    test <- suppressWarnings(internal$compare_pairings(pairings, "two.sided", 0.95, 199, 1))
    c(test$p$p.value <= 0.05, !is.null(test$doubt))
  })
  data.frame(
    size = mean(outcomes[1, ], na.rm = TRUE), warned = mean(outcomes[2, ]),
    quiet = mean(outcomes[1, !outcomes[2, ]], na.rm = TRUE)
  )
}

set.seed(1)
cases <- merge(data.frame(method = built_in_methods), settings)
report(cbind(cases, do.call(rbind, .mapply(size, cases, NULL))), "compare")
