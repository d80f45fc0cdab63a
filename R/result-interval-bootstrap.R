# Intervals from the one resampler, src/analysis/bootstrap.h. R/help-intervals.R states the rule.

# What the prior counts for, in items. Of 0 to 0.25 it had the best interval score on the first
# seven populations of inst/bench/intervals.R.
prior_weight <- 0.1

# The matrices `plain`, `lower` and `upper`, with a row for each resample and a column for each
# pair.
panel_draws <- function(panel, asked) {
  is_plain <- asked$how == "percentile"
  rule <- list(ties_copies = is_plain, prior_weight = if (is_plain) 0 else prior_weight)
  nboot <- asked$nboot %||% affordable_draws(panel, 0.5, asked)
  cpp_panel_bootstrap(panel, rule, new_run(nboot), asked$threads)
}

# 2000, or as many as take a few seconds if each costs as much as `sorts` sorts of the panel's
# units. It is enough to reach the tails.
affordable_draws <- function(panel, sorts, asked) {
  used <- used_blocks(panel)
  units <- sum(ifelse(panel$is_whole[used], 0.1, panel$sizes[used] + 10))
  units <- units * resampling_effort(panel) + length(panel$averaged$items) / 20
  ceiling(min(max(5e7 / (units * sorts), 80, 2 / stats::pnorm(-limit_deviate(asked))), 2000))
}

# A statistic is significant at this level if fewer than so many of `count` draws reach it.
allowed_draws <- function(level, count) floor(level * (count + 1) + 1e-9)

bootstrap_rule <- function(panel, draws, how) {
  lower <- column_quantiles(draws$lower)
  upper <- column_quantiles(draws$upper)
  percentile <- function(z, side) (if (side < 0) lower else upper)(stats::pnorm(side * z))
  rule <- list(
    name = "percentile", limit = percentile, stderr = sqrt(column_variances(draws$plain)),
    nboot = nrow(draws$plain)
  )
  if (how == "percentile") return(rule)

  estimates <- panel_means(panel)
  range <- range(panel$range, lower(0), upper(1), draws$plain, na.rm = TRUE)
  scale <- fisher_scale(range, 1 / panel_size(panel))
  plain <- scale$to(draws$plain)
  bias <- colMeans(plain, na.rm = TRUE) - scale$to(estimates)
  # A bias that is small beside the spread is mostly noise, and removing it costs more than it
  # gains. Over many blocks the noise averages out, and the bias does not.
  noise <- column_variances(plain) / effective_count(panel$shares)
  centres <- scale$to(estimates) + bias^3 / pmax(bias^2 + noise, rounding_error^2)
  rule$limit <- function(z, side) {
    margins <- side * (scale$to(percentile(z, side)) - centres) * few_units_factor(z, panel)
    scale$from(scale$to(estimates) + side * sign(z) * pmax(sign(z) * margins, 0))
  }
  # The spread of a few blocks gives their standard error without the bootstrap's bias.
  rule$stderr <- if (whole_count(panel) < Inf) {
    sqrt(influence_moments(panel, 1)$variance)
  } else {
    rule$stderr / sqrt(1 - 1 / unit_count(panel))
  }
  replace(rule, "name", "bootstrap")
}

column_variances <- function(draws) {
  colMeans((draws - rep(colMeans(draws, na.rm = TRUE), each = nrow(draws)))^2, na.rm = TRUE)
}

# Returns a function of one probability, or one for each column, that gives their quantiles as
# stats::quantile(type = 6) does. The columns are sorted, with any NaN last.
column_quantiles <- function(sorted) {
  counts <- if (anyNA(sorted)) pmax(colSums(!is.na(sorted)), 1) else nrow(sorted)
  starts <- (seq_len(ncol(sorted)) - 1) * nrow(sorted)
  function(probs) {
    places <- pmin(pmax(probs * (counts + 1), 1), counts)
    below <- sorted[starts + floor(places)]
    below + places %% 1 * (sorted[starts + ceiling(places)] - below)
  }
}

# Bootstrap margins from a few units are too narrow. This widens them to Student's t.
few_units_factor <- function(z, panel) {
  count <- unit_count(panel)
  if (count == Inf) return(1)
  ifelse(z == 0, 1, student_deviate(z, panel) / z) * sqrt(count / (count - 1))
}
