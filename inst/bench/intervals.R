# The default 95% interval of every statistic on real populations: its coverage, and its interval
# score, of which lower is better. For speed this takes 499 resamples.

source(file.path("inst", "bench", "populations.R"))
samples <- 300

real_coverage <- function(population, n, method) {
  truth <- true_value(population, n, method)
  found <- seeded_runs(samples, function() {
    rows <- drawn_rows(population, n)
    test <- watched(quick_test(rows[, 1], rows[, 2], method, conf.int = TRUE, nboot = 499))
    c(test$value$conf.int, test$warned)
  })
  data.frame(truth, judge_intervals(found, truth), warned = mean(found[3, ]))
}

cases <- expand.grid(
  population = names(populations), n = c(15, 40, 120), method = c(built_in_methods, "rbo"),
  stringsAsFactors = FALSE
)
report(for_cases(cases, real_coverage), "intervals")
