# The interval for a concordance, and the rank intervals of its consensus. The help of
# wtest_concordance() states their rules.

# The `found` interval, as panel_intervals() gives it, and the `ranges` of the items' ranks.
concordance_intervals <- function(ratings, fit, asked, resample) {
  if (is.na(fit$estimate)) {
    unknown <- rep(NA_integer_, ratings$n)
    return(list(found = no_intervals(1), ranges = list(rank.low = unknown, rank.high = unknown)))
  }
  panel <- panel_of_estimates(fit$estimate, length(ratings$items), 0)
  panel$is_whole <- FALSE
  panel$unit_count <- if (resample == "judges") length(ratings$sizes) else ratings$n
  sorted <- in_standard_order(ratings, fit$consensus)
  draw <- function(unit) {
    sorts <- (10 + fit$iterations + if (unit == "items") 30 else 0) / 100
    nboot <- asked$nboot %||% affordable_draws(panel, sorts, asked)
    if (unit == "judges") check_consensus_draws(nboot, ratings$n)
    rule <- list(ties_copies = FALSE, prior_weight = prior_weight)
    cpp_judges_bootstrap(sorted, unit == "items", rule, new_run(nboot), asked$threads)
  }
  by_judges <- draw("judges")
  rule <- bootstrap_rule(panel, if (resample == "judges") by_judges else draw("items"), "bootstrap")
  rule$caveat <- caveat_if(panel$unit_count < 5, sprintf("there are fewer than 5 %s", resample))
  margins <- consensus_margins(ratings, fit, by_judges$consensus, sorted$places, asked$level)
  list(
    found = read_rule(rule, asked, panel$range),
    ranges = consensus_ranges(fit$consensus, margins, fit$groups)
  )
}

check_resampled_judges <- function(ratings, resample) {
  if (resample == "items" || length(ratings$sizes) >= 3) return(invisible())
  abort(
    "`resample` = \"judges\" needs at least 3 judges, and there are %d. Use resample = \"items\".",
    length(ratings$sizes)
  )
}

check_consensus_draws <- function(nboot, n) {
  if (nboot * n <= 2e8) return(invisible())
  abort(
    "The consensus of %s items in each of %s resamples is past the limit of 200 million scores.
    Lower `nboot`, or keep fewer items.", show_count(n), show_count(nboot),
    class = "wtest_too_large"
  )
}

# Half the width of an interval around each consensus score. At this level, no two of the intervals
# are apart in the wrong order. `draws` has a column for each resample, and the items in `places`.
consensus_margins <- function(ratings, fit, draws, places, level) {
  resamples <- seq_len(ncol(draws))
  means <- rowMeans(draws)
  squares <- 0
  for (k in resamples) squares <- squares + (draws[, k] - means)^2
  spreads <- sqrt(squares / ncol(draws))[places]
  # A few judges may agree on an item by chance, so each item gets one more typical residual.
  counts <- item_counts(ratings)
  stderrs <- sqrt(spreads^2 + fit$residual_variance / counts^2)
  if (max(stderrs) < 1e-7 * max(abs(fit$consensus))) return(0)
  widening <- ifelse(spreads > 1e-6 * stderrs, stderrs / spreads, 0)
  gaps <- vapply(resamples, function(k) {
    widest_gap((draws[, k] - means)[places] * widening, stderrs)
  }, 0)
  deviate <- stats::quantile(gaps, level, names = FALSE, type = 6)
  stderrs * -stats::qt(stats::pnorm(-deviate, log.p = TRUE), counts, log.p = TRUE)
}

# The largest (errors[i] - errors[l]) / (stderrs[i] + stderrs[l]), by Dinkelbach's iteration.
widest_gap <- function(errors, stderrs) {
  gap <- 0
  repeat {
    pair <- c(which.max(errors - gap * stderrs), which.min(errors + gap * stderrs))
    wider <- -diff(errors[pair]) / sum(stderrs[pair])
    if (!isTRUE(wider > gap)) return(gap)
    gap <- wider
  }
}

# An item is surely behind another of its group if their intervals are apart.
consensus_ranges <- function(scores, margins, groups) {
  ahead <- behind <- integer(length(scores))
  lows <- scores - margins
  highs <- scores + margins
  for (own in split(seq_along(scores), groups)) {
    ahead[own] <- length(own) - findInterval(highs[own], sort(lows[own]))
    behind[own] <- findInterval(lows[own], sort(highs[own]), left.open = TRUE)
  }
  list(rank.low = 1L + ahead, rank.high = length(scores) - behind)
}
