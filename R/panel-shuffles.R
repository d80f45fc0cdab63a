# The test behind wtest_compare() and wtest_leaderboard(): every pair of a panel's rankers
# (R/panel.R) is compared by shuffling them within each unit, in src/analysis/step_down.h.

# The matrices have entry [k, l] for ranker k being better than ranker l:
#   t, errors                    the studentised difference, and its standard error
#   reached                      the shuffles that reach it, among all the pairs
#   reached_for_better, _worse   the same among the pairs of k, and of l
#   covariances                  of the two estimates, by the bootstrap
# `largest` and `single` are the shuffles' absolute t, falling: the largest of all, and one pair's.
# `own` is the rule for each ranker's interval, from the `draws` of panel_draws(). The rankers must
# go from the best, so that a seeded result does not depend on their order.
shuffle_rankers <- function(panel, draws, threads) {
  if (length(panel$cluster_shares) == 1) abort("`cluster` cannot be resampled, as %s.", one_cluster)
  found <- if (is.null(panel$averaged)) {
    cpp_step_down(panel, new_run(nrow(draws$plain)), threads)
  } else {
    step_down_of_draws(panel, draws$plain, threads)
  }
  is_by_shuffle <- names(found) %in% c("largest", "single")
  covariances <- crossprod(deviations_of(draws$plain)) / nrow(draws$plain)
  c(
    lapply(found[is_by_shuffle], sort, decreasing = TRUE),
    lapply(found[!is_by_shuffle], matrix, length(panel$rankers)),
    list(covariances = covariances, own = bootstrap_rule(panel, draws, "bootstrap"))
  )
}

deviations_of <- function(draws) {
  deviations <- sweep(draws, 2, colMeans(draws, na.rm = TRUE))
  replace(deviations, is.na(deviations), 0)
}

# Rankers have scales of their own, so their rows cannot change hands before they are averaged. The
# resamples then take the place of shuffles, each widened to a draw of Student's t.
step_down_of_draws <- function(panel, draws, threads) {
  scale <- fisher_scale(range(panel$range, draws, na.rm = TRUE), 1 / panel_size(panel))
  count <- unit_count(panel)
  deviations <- deviations_of(scale$to(draws))
  covariances <- crossprod(deviations) / nrow(draws) * count / (count - 1)
  variances <- outer(diag(covariances), diag(covariances), `+`) - 2 * covariances
  estimates <- unname(panel_means(panel))
  found <- cpp_step_down_of_draws(
    scale$to(estimates), sqrt(pmax(variances, rounding_error^2)),
    deviations * sqrt(count / stats::rchisq(nrow(draws), count - 1)), threads
  )
  found$errors <- found$errors / scale$slope(estimates)
  found
}

shuffled_p_values <- function(reached, shuffled) (reached + 1) / (length(shuffled$largest) + 1)

is_significant <- function(reached, shuffled, level) {
  reached < allowed_draws(level, length(shuffled$largest))
}

# The rule (R/result-interval.R) for differences between rankers, which holds for all the pairs at
# once. `pairs` is a matrix with the better of each first, and a `sign` of -1 turns them round.
# The margins of two rankers' own intervals are combined as by Zou (2007).
difference_rule <- function(panel, shuffled, pairs, sign = 1) {
  estimates <- panel_means(panel)
  sizes <- unname(estimates[pairs[, 1]] - estimates[pairs[, 2]])
  t <- shuffled$t[pairs]
  # A pair that passes only after others are set aside gets the t that would have passed at once.
  stepped <- pmax(t, c(shuffled$largest, 0)[shuffled$reached[pairs] + 1] * (1 + 2e-9))
  errors <- ifelse(t > 0, sizes / stepped, shuffled$errors[pairs])
  spreads <- matrix(sqrt(diag(shuffled$covariances))[pairs], ncol = 2)
  related <- shuffled$covariances[pairs] / pmax(spreads[, 1] * spreads[, 2], rounding_error^2)
  combined <- function(a, b) sqrt(pmax(a^2 + b^2 - 2 * related * a * b, 0))
  limit <- function(z, side) {
    if (z < 0) side <- -side
    margins <- function(k, side) abs(shuffled$own$limit(abs(z), side) - estimates)[pairs[, k]]
    level <- 2 * stats::pnorm(-abs(z))
    critical <- critical_draw(shuffled$largest, level)
    single <- critical_draw(shuffled$single, level)
    widening <- if (single > 0 && single < Inf) critical / single else 1
    own <- widening * combined(margins(1, sign * side), margins(2, -sign * side))
    fails <- !is_significant(shuffled$reached[pairs], shuffled, level)
    difference_limit(sign * sizes, pmax(critical * errors, fails * sizes), own, side)
  }
  list(
    name = "bootstrap", limit = limit, stderr = combined(spreads[, 1], spreads[, 2]),
    caveat = NA_character_, nboot = length(shuffled$largest)
  )
}

# A ranker's rank interval follows from how many others it beats and how many beat it (Mogstad,
# Romano, Shaikh and Wilhelm 2024).
rank_intervals <- function(shuffled, level, simultaneous) {
  losses <- if (simultaneous) shuffled$reached else shuffled$reached_for_worse
  wins <- if (simultaneous) shuffled$reached else shuffled$reached_for_better
  list(
    rank.low = 1L + as.integer(colSums(is_significant(losses, shuffled, 1 - level))),
    rank.high = nrow(wins) - as.integer(rowSums(is_significant(wins, shuffled, 1 - level))),
    p.adjusted = shuffled_p_values(apply(losses, 2, min), shuffled)
  )
}

# A row for each pair of rankers.
ranker_differences <- function(panel, shuffled, asked) {
  pairs <- which(lower.tri(shuffled$t), arr.ind = TRUE)[, 2:1, drop = FALSE]
  limit <- difference_rule(panel, shuffled, pairs)$limit
  estimates <- unname(panel_means(panel))
  data.frame(
    better = colnames(panel$y)[pairs[, 1]], worse = colnames(panel$y)[pairs[, 2]],
    estimate = estimates[pairs[, 1]] - estimates[pairs[, 2]],
    conf.low = limit(limit_deviate(asked), -1), conf.high = limit(limit_deviate(asked), 1),
    p.adjusted = shuffled_p_values(shuffled$reached[pairs], shuffled)
  )
}

# The case of two rankers, for the first less the second. It adds the `coefficients`, their
# `difference`, its `z` and its `p` to what panel_intervals() gives.
compare_rankers <- function(panel, asked) {
  coefficients <- panel_means(panel)
  sign <- if (coefficients[[1]] < coefficients[[2]]) -1 else 1
  if (sign < 0) panel <- with_pairs(panel, 2:1)
  asked$nboot <- asked$nboot %||% affordable_draws(panel, 2.5, asked)
  shuffled <- shuffle_rankers(panel, panel_draws(panel, asked), asked$threads)
  is_stated <- (asked$null %||% 0) != 0
  if (!is_stated) asked$null <- NULL
  test <- read_rule(difference_rule(panel, shuffled, cbind(1, 2), sign), asked, c(-2, 2))
  test$caveat <- comparison_caveat(panel, shuffled, asked)
  test$coefficients <- coefficients
  test$difference <- coefficients[[1]] - coefficients[[2]]
  if (is_stated) {
    test$z <- stated_z(test$difference, asked$null, test$stderr)
    return(c(test, list(p = inverted_p_values(test, asked$alternative))))
  }
  t <- sign * shuffled$t[1, 2]
  test$z <- if (any(shuffled$largest > 0)) t else NA_real_
  c(test, list(p = two_ranker_p_values(t, shuffled$largest, asked$alternative)))
}

# `sizes` are the shuffles' absolute t. Their distribution is symmetric about 0, so a one-sided tail
# is half of the two-sided one.
two_ranker_p_values <- function(t, sizes, alternative) {
  count <- length(sizes)
  p <- simulated_p_values(sum(sizes * (1 + 1e-9) >= abs(t)), count)
  if (alternative == "two.sided") return(p)
  is_towards <- if (alternative == "greater") t > 0 else t < 0
  beyond <- sum(sizes > abs(t) * (1 + 1e-9)) / (2 * count + 2)
  p$p.value <- if (is_towards) p$p.value / 2 else 1 - beyond
  p$log.p <- log(p$p.value)
  p$mc.se <- p$mc.se / 2
  p$log.p.se <- p$mc.se / p$p.value
  p$p.bound <- p$p.bound && is_towards
  p
}
