# Confidence intervals for the estimate of a test of two variables.

confidence_interval <- function(result, design, level, nboot, threads) {
  estimate <- unname(result$estimate)
  probs <- limit_probabilities(result$alternative, level)
  arrangement <- result$details$ranks$arrangement
  limits <- if (is.na(estimate)) {
    c(NA_real_, NA_real_)
  } else if (result$details$method$name == "kendall") {
    error <- cpp_tau_standard_error(design, arrangement)
    pmin(pmax(estimate + normal_margins(error, probs), -1), 1)
  } else {
    bootstrap_limits(estimate, cpp_bootstrap(design, arrangement, new_run(nboot), threads), probs)
  }
  structure(limits, conf.level = level)
}

limit_probabilities <- function(alternative, level) {
  switch(alternative,
    two.sided = c(1 - level, 1 + level) / 2,
    greater = c(1 - level, 1),
    less = c(0, level)
  )
}

# The open end of a one-sided interval is infinite even if the error is 0.
normal_margins <- function(error, probs) stats::qnorm(probs) * max(error, .Machine$double.xmin)

# A resample in which a variable is constant has no estimate, and is left out.
bootstrap_limits <- function(estimate, draws, probs) {
  limits <- stats::quantile(draws, probs, names = FALSE, na.rm = TRUE, type = 6)
  c(
    if (probs[1] == 0) min(-1, limits[1], estimate) else limits[1],
    if (probs[2] == 1) max(1, limits[2], estimate) else limits[2]
  )
}
