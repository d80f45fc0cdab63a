# wtest_compare() on simulated rankers that agree equally well with the reference. y has the stated
# error and z is always a little off, with noise that has correlation `related` with y's. `size` is
# how often a 5% test rejects, and `quiet` the same among the calls that did not warn. `power` is
# with 0.6 of z's error, and `coverage` and `score` are those of the interval there. For speed this
# takes 199 resamples.

source(file.path("inst", "bench", "rankers.R"))

designs <- utils::read.table(header = TRUE, text = "
     n blocks resample error  level related levels samples all_methods
    30      1 items    normal  0.5      0      Inf     800 TRUE
    30      1 items    normal  0.5      0.9    Inf     800 TRUE
    30      1 items    normal  0.5      0.5     10     800 TRUE
   100      1 items    normal  0.5      0.5    Inf     600 TRUE
    30      1 items    lapses  0.15     0      Inf     800 FALSE
    30      1 items    lapses  0.3      0      Inf     800 FALSE
    30      1 items    sloped  0.5      0      Inf     800 FALSE
    50      1 items    graded  0.5      0      Inf     800 FALSE
   100      1 items    lapses  0.1      0      Inf     600 FALSE
   100      1 items    lapses  0.3      0      Inf     600 FALSE
  1000      1 items    lapses  0.3      0      Inf     300 FALSE
    20      5 items    lapses  0.3      0      Inf     600 FALSE
    20     12 blocks   lapses  0.3      0      Inf     800 FALSE
    40      1 items    heavy   0.3      0      Inf     800 FALSE
   150      1 items    heavy   0.2      0      Inf     600 FALSE
    40      1 items    skewed  0.4      0      Inf     800 FALSE
   150      1 items    skewed  0.25     0      Inf     600 FALSE
    60      1 items    fading  0.4      0      Inf     800 FALSE
    60      1 items    lapses  0.2      0        7     800 FALSE
")

compare_rates <- function(method, n, blocks, resample, error, level, related, levels, samples) {
  target <- mean_coefficient(error, level, n, method, levels)
  matched <- if (error == "normal") level else level_for("normal", target, n, method, levels)
  run <- function(z_level) {
    x <- stats::rnorm(n * blocks)
    y <- errors[[error]](x, level)
    noise <- related * (y - (1 - level) * x) / level + sqrt(1 - related^2) * stats::rnorm(length(x))
    test <- watched(wtest_compare(
      coarse(x, levels), y, (1 - z_level) * x + z_level * noise, method, nboot = 199, threads = 1,
      block = if (blocks > 1) gl(blocks, n), resample = resample
    ))
    c(test$value$p.value <= 0.05, test$warned, test$value$conf.int)
  }
  equal <- stats::na.omit(t(seeded_runs(samples, function() run(matched))))
  unequal <- stats::na.omit(t(seeded_runs(samples / 2, function() run(0.6 * matched))))
  difference <- target - mean_coefficient("normal", 0.6 * matched, n, method, levels)
  data.frame(
    size = mean(equal[, 1]), warned = mean(equal[, 2]), quiet = mean(equal[!equal[, 2], 1]),
    power = mean(unequal[, 1]), judge_intervals(t(unequal[, 3:4]), difference)
  )
}

cases <- merge(data.frame(method = built_in_methods), designs)
main_methods <- c("spearman", "kendall", "topdown", "geometric", "ap")
cases <- cases[cases$all_methods | cases$method %in% main_methods, names(cases) != "all_methods"]
report(for_cases(cases, compare_rates), "compare")
