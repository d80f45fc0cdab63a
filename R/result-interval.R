# Confidence intervals for the pairs of a panel (R/panel.R), and the tests that invert them. They
# come from one of two rules, in R/result-interval-bootstrap.R and R/result-interval-influence.R.
#
# A rule is a list of its `name`, and of these, each with an entry for every pair:
#   limit    function(z, side): the lower (-1) or upper (1) limit whose tail is pnorm(-z)
#   stderr   of the estimate
#   caveat   NA, or the reason why the interval may cover less often than stated
# One that resamples also has `nboot`.

conf_methods <- c("auto", "influence", "bootstrap", "percentile")

# What is asked of an interval. A NULL `nboot` is 2000, or fewer for large data.
check_interval <- function(level, alternative, nboot, conf.method, null.value, threads) {
  # Scripts may pass on the whole default of a release that had two.
  if (identical(conf.method, conf_methods[1:2])) conf.method <- "auto"
  list(
    level = check_probability(level, "conf.level"), alternative = alternative,
    nboot = check_nboot(nboot), how = check_choice(conf.method, conf_methods, "conf.method"),
    null = if (!is.null(null.value)) check_number(null.value, "null.value", "a number", TRUE),
    threads = threads
  )
}

# `range` is that of the estimate. At an end of it, only one side could be tested.
check_null_value <- function(null, range) {
  if (is.null(null) || (null < range[2] && (null > range[1] || null == 0))) return(invisible())
  abort(
    "`null.value` must lie between %s and %s, the ends of the estimate's range, not %s.",
    format(range[1], digits = 3), format(range[2], digits = 3), show_value(null)
  )
}

# A list with an entry for every pair in `low`, `high`, `stderr`, `rule`, `nboot` and `caveat`, and
# for any `asked$null` in `log_p` and `is_floor`. `draws` are from panel_draws(), if made already.
panel_intervals <- function(panel, asked, draws = NULL) {
  check_null_value(asked$null[1], panel$range)
  count <- length(panel$rankers)
  if (length(used_blocks(panel)) == 0) return(no_intervals(count))
  if (length(panel$cluster_shares) == 1) return(no_intervals(count, one_cluster))
  normal <- influence_rule(panel, asked)
  found <- if (is.null(normal)) no_intervals(count) else read_rule(normal, asked, panel$range)
  rest <- if (is.null(normal)) seq_len(count) else which(!normal$suits)
  if (length(rest) == 0) return(found)
  if (length(rest) < count) {
    panel <- with_pairs(panel, rest)
    asked$null <- if (length(asked$null) > 1) asked$null[rest] else asked$null
    if (!is.null(draws)) draws <- lapply(draws, function(all) all[, rest, drop = FALSE])
  }
  rule <- bootstrap_rule(panel, draws %||% panel_draws(panel, asked), asked$how)
  rule$caveat <- bootstrap_caveat(panel)
  Map(replace, found, list(rest), read_rule(rule, asked, panel$range))
}

no_intervals <- function(count, caveat = NA_character_) {
  none <- list(
    low = NA_real_, high = NA_real_, stderr = NA_real_, rule = NA_character_, nboot = NA_real_,
    caveat = caveat, log_p = NA_real_, is_floor = FALSE
  )
  lapply(none, rep, count)
}

read_rule <- function(rule, asked, range) {
  found <- no_intervals(length(rule$stderr))
  z <- limit_deviate(asked)
  low <- rule$limit(z, -1)
  high <- rule$limit(z, 1)
  found$low[] <- if (asked$alternative == "less") pmin(range[1], low, high) else low
  found$high[] <- if (asked$alternative == "greater") pmax(range[2], low, high) else high
  found$stderr[] <- rule$stderr
  found$rule[] <- rule$name
  found$nboot[] <- rule$nboot %||% NA
  found$caveat[] <- rule$caveat
  if (is.null(rule$nboot) || allowed_draws(stats::pnorm(-z), rule$nboot) > 0) {
    found$caveat[found$high - found$low < 1e-12] <- no_width
  } else {
    found$caveat[] <- few_resamples
  }
  if (!is.null(asked$null)) found[c("log_p", "is_floor")] <- invert_rule(rule, asked)
  found
}

# The p-value is the tail at which a limit just reaches the null value. It is found by bisection,
# and goes no further out than the resamples do.
invert_rule <- function(rule, asked) {
  furthest <- if (is.null(rule$nboot)) 1e8 else -stats::qnorm(1 / (rule$nboot + 1))
  deviate <- function(side) {
    excludes <- function(z) side * (asked$null - rule$limit(z, side)) > rounding_error
    outer <- rep(asinh(furthest), length(rule$stderr))
    inner <- -outer
    for (step in 1:45) {
      middle <- (inner + outer) / 2
      is_out <- excludes(sinh(middle))
      inner <- ifelse(is_out, middle, inner)
      outer <- ifelse(is_out, outer, middle)
    }
    ifelse(excludes(furthest), furthest, sinh(inner))
  }
  sides <- switch(asked$alternative, greater = -1, less = 1, two.sided = c(-1, 1))
  z <- unname(do.call(pmax, lapply(sides, deviate)))
  log_p <- log(length(sides)) + stats::pnorm(-z, log.p = TRUE)
  list(log_p = pmin(log_p, 0), is_floor = z == furthest)
}

# The fields of a p-value, as p_values() gives them, for the tests that `found` holds.
inverted_p_values <- function(found, alternative) {
  p <- exp(found$log_p)
  sides <- if (alternative == "two.sided") 2 else 1
  error <- sqrt(p * (sides - p) / found$nboot)
  list(
    p.value = p, log.p = found$log_p, distribution = found$rule, mc.se = error, nsim = found$nboot,
    log.p.se = error / p, p.bound = found$is_floor
  )
}

# Adds the interval of a panel's one pair if `conf.int`. If a null value was asked for, its test
# takes the place of the test of independence.
with_interval <- function(result, panel, asked, conf.int) {
  found <- panel_intervals(panel, asked)
  warn_about_intervals(found)
  if (conf.int) result <- store_interval(result, found, asked$level)
  if (is.null(asked$null)) return(result)
  p <- inverted_p_values(found, asked$alternative)
  result$p.independence <- result$p.value
  result$details$independence <- result[c(names(p), "null.value")]
  result[names(p)] <- p
  result$null.value[] <- asked$null
  result$statistic <- c(z = stated_z(result$estimate[[1]], asked$null, found$stderr))
  result
}

stated_z <- function(estimate, null, stderr) {
  ifelse(stderr > 0, (estimate - null) / stderr, NA_real_)
}

store_interval <- function(result, found, level) {
  result$conf.int <- structure(c(found$low, found$high), conf.level = level)
  result$stderr <- found$stderr
  result$conf.method <- found$rule
  result
}

limit_probabilities <- function(alternative, level) {
  switch(alternative,
    two.sided = c(1 - level, 1 + level) / 2,
    greater = c(1 - level, 1),
    less = c(0, level)
  )
}

# The normal deviate of a limit that is not open.
limit_deviate <- function(asked) {
  -stats::qnorm((1 - asked$level) / if (asked$alternative == "two.sided") 2 else 1)
}

# The deviate of Student's t with the same tail as z, where the units may be few.
student_deviate <- function(z, panel) {
  count <- unit_count(panel)
  if (count == Inf) return(z)
  -sign(z) * stats::qt(stats::pnorm(-abs(z), log.p = TRUE), count - 1, log.p = TRUE)
}

# Fisher's z scale for an estimate in this range. The `slack` keeps it finite at the ends.
fisher_scale <- function(range, slack) {
  middle <- mean(range)
  factor <- 2 * (1 - slack) / diff(range)
  list(
    to = function(r) atanh(factor * (r - middle)),
    from = function(z) pmin(pmax(middle + tanh(z) / factor, range[1]), range[2]),
    slope = function(r) factor / (1 - (factor * (r - middle))^2)
  )
}

# Differences closer than this are equal but for rounding.
rounding_error <- 1e-13
