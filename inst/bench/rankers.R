# Simulated rankers that agree equally well with a normal reference, but err in different ways.

source(file.path("inst", "bench", "common.R"))
options(wranktest.progress = FALSE)
internal <- asNamespace("wranktest")

# Each takes the reference and a `level` of error from 0 to 1.
errors <- list(
  # Always a little off.
  normal = function(x, level) (1 - level) * x + level * stats::rnorm(length(x)),
  # Right for most items, and random for a share `level` of them.
  lapses = function(x, level) ifelse(stats::runif(length(x)) < level, stats::rnorm(length(x)), x),
  # Better at the top than at the bottom.
  sloped = function(x, level) {
    (1 - level) * x + level * 2 * stats::pnorm(-x) * stats::rnorm(length(x))
  },
  # Errors with heavy tails.
  heavy = function(x, level) (1 - level) * x + level * stats::rt(length(x), 2),
  # Errors that only ever overrate.
  skewed = function(x, level) (1 - level) * x + level * stats::rexp(length(x))^2 / 2,
  # Worse at the top than at the bottom.
  fading = function(x, level) -errors$sloped(-x, level),
  # Normal errors, on a scale of five grades.
  graded = function(x, level) {
    findInterval(errors$normal(x, level) / sqrt((1 - level)^2 + level^2), stats::qnorm(1:4 / 5)) + 0
  }
)

# The reference, cut into so many equally likely levels.
coarse <- function(x, levels) if (is.finite(levels)) ceiling(stats::pnorm(x) * levels) else x

# wtest() without the cost of a p-value of independence.
quick_test <- function(...) wtest(..., distribution = "montecarlo", nsim = 1, threads = 1)

# The coefficients of many samples of n items, laid end to end.
coefficients_of <- function(x, y, n, method) {
  block <- structure(
    rep(seq_len(length(x) / n), each = n), levels = as.character(seq_len(length(x) / n)),
    class = "factor"
  )
  quick_test(x, y, method, block = block)$blocks$estimate
}

# The same simulated items serve every level, so that it can be solved for.
mean_coefficient <- function(error, level, n, method, levels = Inf) {
  internal$with_seed(n, RNGkind(), {
    x <- stats::rnorm(n * max(3e5 %/% n, 2000))
    y <- errors[[error]](x, level)
    mean(coefficients_of(coarse(x, levels), y, n, method), na.rm = TRUE)
  })
}

# The level at which this error gives a mean coefficient of `target`.
level_for <- function(error, target, n, method, levels = Inf) {
  gap <- function(level) mean_coefficient(error, level, n, method, levels) - target
  stats::uniroot(gap, c(0.001, 0.999), tol = 3e-4)$root
}

# Runs a call, and returns its `value` and whether it `warned` about its level.
watched <- function(code) {
  warned <- FALSE
  value <- withCallingHandlers(code, wtest_warning = function(w) {
    warned <<- warned || inherits(w, "wtest_coverage")
    invokeRestart("muffleWarning")
  })
  list(value = value, warned = warned)
}

# Repeats code with a seed for each time, so that every rule meets the same samples.
seeded_runs <- function(times, run) {
  sapply(sample.int(1e9, times), function(seed) internal$with_seed(seed, RNGkind(), run()))
}

# `limits` has a column for each 95% interval. The score is that of Gneiting and Raftery (2007).
judge_intervals <- function(limits, truth) {
  misses <- pmax(limits[1, ] - truth, truth - limits[2, ], 0)
  data.frame(
    coverage = mean(misses <= 1e-12, na.rm = TRUE),
    score = mean(limits[2, ] - limits[1, ] + 40 * misses, na.rm = TRUE)
  )
}

# Binds the data frames that f() gives for the rows of `cases`, each from its own seed.
for_cases <- function(cases, f) {
  rows <- parallel::mclapply(seq_len(nrow(cases)), function(k) {
    set.seed(k)
    cbind(cases[k, ], do.call(f, cases[k, ]))
  }, mc.cores = if (.Platform$OS.type == "unix") 2 else 1, mc.preschedule = FALSE)
  for (row in rows) if (inherits(row, "try-error")) stop(row)
  do.call(rbind, rows)
}
