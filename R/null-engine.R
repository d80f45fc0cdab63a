# Which engine gives a null distribution. Costs are counted in steps of about a nanosecond on one
# core, so the choice never depends on the machine.

auto_steps <- 1.5e9
default_nsim <- 1e5

# One of "table", "tails", "saddlepoint", "asymptotic" and "montecarlo". The first two are exact.
# `count` is the number of values at which tails are needed, and `budget` limits "auto".
choose_engine <- function(design, distribution, count, budget = auto_steps) {
  switch(distribution,
    auto = exact_engine(design, count, budget) %||% safe_approximation(design) %||% "montecarlo",
    exact = exact_engine(design, count, Inf) %||% abort_past_exact(design),
    saddlepoint = check_saddlepoint(design),
    asymptotic = check_asymptotic(design),
    montecarlo = "montecarlo"
  )
}

# A table is worth a little more, as it is kept and answers any later question.
exact_engine <- function(design, count, budget) {
  steps <- cpp_exact_steps(design, count)
  if (min(steps$table, steps$tails) >= budget) return(NULL)
  if (steps$table < min(budget, 2 * steps$tails + 3e6)) "table" else "tails"
}

abort_past_exact <- function(design) {
  abort(
    "The exact distribution for these %s items is past the limit of about a minute and 4 GB.
    Use distribution = %s\"montecarlo\", or \"auto\".",
    show_count(design$n), if (design$scores$form == "vigna") "" else "\"saddlepoint\" or ",
    class = "wtest_too_large"
  )
}

safe_approximation <- function(design) {
  shape <- cpp_shape(design, refine_grain = TRUE)
  if (saddlepoint_is_safe(shape)) return("saddlepoint")
  if (isTRUE(normal_error(shape, z = 3.72) < 0.04 && shape$grain < 0.01)) "asymptotic"
}

# The bounds come from inst/bench/calibration.R. See src/null/shape.h for the measures.
saddlepoint_is_safe <- function(shape) {
  if (!shape$has_saddlepoint) return(FALSE)
  if (shape$is_linear) {
    return(shape$jump <= 2.2 && shape$items >= 3.5 && shape$grain <= 0.04 && shape$loss <= 0.02)
  }
  # The stand-in ignores the ties of one variable, which matters more the less normal the law is,
  # and most if a few heavy pairs may be tied.
  error <- normal_error(shape, z = 3.72)
  bound <- if (shape$is_even) 0.015 else 0.0025
  shape$grain <= 0.04 && (error < 0.1 || shape$loss * error <= bound)
}

# About the relative error of the normal tail beyond z, from Edgeworth's series.
normal_error <- function(shape, z) abs(shape$skewness) * z^3 / 6 + abs(shape$kurtosis) * z^4 / 24

check_saddlepoint <- function(design) {
  shape <- cpp_shape(design, refine_grain = TRUE)
  if (!shape$has_saddlepoint) {
    abort(
      "`distribution` cannot be \"saddlepoint\" for this statistic. Use \"montecarlo\" or \"auto\"."
    )
  }
  if (!saddlepoint_is_safe(shape)) {
    warn_unsafe("saddlepoint", "a few items or a few values carry the statistic")
  }
  "saddlepoint"
}

check_asymptotic <- function(design) {
  if (design$scores$form == "vigna" && !is.null(c(design$ties_x, design$ties_y))) {
    abort(
      "`distribution` cannot be \"asymptotic\" for Vigna's tau with ties.
      Use \"montecarlo\" or \"auto\"."
    )
  }
  if (!has_light_tails(design) && !normal_is_safe(cpp_shape(design))) {
    warn_unsafe("normal", "the null distribution is skewed, or a few items carry it")
  }
  "asymptotic"
}

# Without ties, the normal tails of Spearman's and Kendall's statistics err on the safe side.
has_light_tails <- function(design) {
  isTRUE(design$scores$light_tails) && is.null(design$ties_x) && is.null(design$ties_y)
}

normal_is_safe <- function(shape) {
  shape$kurtosis <- max(shape$kurtosis, 0)
  isTRUE(normal_error(shape, z = 3.09) <= 0.25)
}

warn_unsafe <- function(approximation, cause) {
  warn(
    "The %s approximation is unsafe for these scores and ties: %s. Use distribution = \"auto\".",
    approximation, cause
  )
}

# Unless the user set `nsim`, "auto" lowers it to keep a call on large data to a few seconds.
choose_nsim <- function(engine, n, replicate_steps) {
  if (!is.null(engine$nsim)) return(engine$nsim)
  if (engine$distribution != "auto") return(default_nsim)
  budget <- auto_steps * min(max(n / 1e4, 1)^0.25, 3)
  min(max(signif(budget / replicate_steps, 2), 100), default_nsim)
}

# The only use of R's generator: a key from which the kernels derive all their streams.
new_run <- function(nsim) list(nsim = nsim, key = floor(stats::runif(2) * 2^32))
