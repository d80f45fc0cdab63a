# The test behind wtest_homogeneity(), that agreement is the same in independent groups. The groups
# are the blocks of a panel (R/panel.R) with one ranker. It is a studentised permutation test, in
# which the pooled items are assigned at random to groups of the same sizes.

compare_groups <- function(panel, asked) {
  count <- length(panel$sizes)
  permutations <- asked$nboot %||% affordable_draws(panel, 1.5, asked)
  permuted <- permute_groups(panel, permutations, asked$threads)
  found <- do.call(Map, c(list(c), with_progress_bar(count, patience = 1, function(b) {
    panel_intervals(with_block(panel, b), replace(asked, "alternative", "two.sided"))
  })))
  test <- test_permuted(permuted, asked$alternative)
  if (count == 2) test <- c(test, groups_difference(test, permuted, panel$estimates, found, asked))
  test$groups <- data.frame(
    group = factor(panel$labels, panel$labels), n = panel$sizes, estimate = panel$estimates[, 1],
    conf.low = found$low, conf.high = found$high, expected = permuted$expected
  )
  tail <- if (count == 2) stats::pnorm(-limit_deviate(asked)) else 1 - asked$level
  is_short <- allowed_draws(tail, test$p$nsim) == 0
  test$caveat <- if (is_short) few_resamples else groups_caveat(panel, found)
  c(test, list(rules = unique(found$rule)))
}

# Permutes the items among the groups. `expected` is each group's mean estimate over permutations.
# The rest are matrices with a row for each group, and a column for the data and then for each
# permutation: the estimate's `excess` over `expected` and, up to a common factor, its `variance`.
permute_groups <- function(panel, nboot, threads) {
  if (length(panel$sizes) * nboot > 5e7) {
    abort(
      "`nboot` can be at most %s for %s groups.", show_count(5e7 %/% length(panel$sizes)),
      show_count(length(panel$sizes)), class = "wtest_too_large"
    )
  }
  found <- cpp_regroup_items(
    panel, pooled_places(panel$x[, 1], panel$sizes), pooled_places(panel$y[, 1], panel$sizes),
    new_run(nboot), threads
  )
  moments <- array(c(found$observed, found$draws), c(2, length(panel$sizes), nboot + 1))
  estimates <- moments[1, , ]
  squares <- moments[2, , ]
  by_size <- function(values) stats::ave(rowMeans(values[, -1], na.rm = TRUE), panel$sizes)
  expected <- by_size(estimates)
  excess <- estimates - expected
  # A small group may show almost no variance, and would then outweigh all the others. So a fifth of
  # the mean variance at its size is added.
  variance <- squares + 0.2 * by_size(squares) + rounding_error^2
  # A group with no coefficient in a permutation gets no weight in it.
  list(
    expected = expected, excess = replace(excess, is.na(excess), 0),
    variance = replace(variance, is.na(excess), 1e100)
  )
}

# Puts all the groups on one scale: each item's rank as a fraction of its group's size. Items of
# different groups tie only if both are unlisted, or have the same value and that is one of a few
# grades or is very common.
pooled_places <- function(values, sizes) {
  group <- rep(seq_along(sizes), sizes)
  places <- (stats::ave(values, group, FUN = rank) - 0.5) / sizes[group] + 1e-13 * group
  level <- match(values, unique(values))
  counts <- tabulate(level)
  is_shared <- counts[level] >= if (length(counts) <= 12) 2 else max(0.08 * length(values), 5)
  places[is_shared] <- stats::ave(places[is_shared], level[is_shared])
  replace(places, values == -Inf, -Inf)
}

# The `statistic` and its `p`. For more than two groups it is Cochran's Q.
test_permuted <- function(permuted, alternative) {
  count <- nrow(permuted$excess)
  if (count == 2) return(test_two_groups(permuted, alternative))
  weights <- 1 / permuted$variance
  centres <- colSums(weights * permuted$excess) / colSums(weights)
  q <- colSums(weights * (permuted$excess - rep(centres, each = count))^2)
  q <- q * (count - 1) / max(mean(q[-1]), 1e-6)
  list(statistic = c(Q = q[1]), p = simulated_p_values(sum(q[-1] + 1e-9 >= q[1]), length(q) - 1))
}

# Also returns the `gap` between the groups' excesses, its standard `error`, and the permutations'
# statistics as `permuted_z`.
test_two_groups <- function(permuted, alternative) {
  gaps <- permuted$excess[1, ] - permuted$excess[2, ]
  gaps[abs(gaps) <= rounding_error] <- 0
  variances <- colSums(permuted$variance)
  # The errors are scaled so that the permutations' t statistics have a mean square of 1.
  errors <- sqrt(variances * max(mean(gaps[-1]^2 / variances[-1]), 1e-9))
  z <- gaps / errors
  counts <- c(greater = sum(z[-1] + 1e-9 >= z[1]), less = sum(z[-1] - 1e-9 <= z[1]))
  p <- if (alternative == "two.sided") {
    simulated_p_values(min(counts), length(z) - 1, sides = 2)
  } else {
    simulated_p_values(counts[[alternative]], length(z) - 1)
  }
  list(statistic = c(z = z[1]), p = p, gap = gaps[1], error = errors[1], permuted_z = z[-1])
}

# The difference of two groups, with an interval that agrees with the test. The margins of the
# groups' own `intervals` are added in squares (Zou and Donner 2008).
groups_difference <- function(test, permuted, estimates, found, asked) {
  towards <- if (test$gap < 0) -1 else 1
  permuted_z <- sort(towards * test$permuted_z, decreasing = TRUE)
  margins <- cbind(estimates[, 1] - found$low, found$high - estimates[, 1]) /
    stats::qnorm((1 + asked$level) / 2)
  limit <- function(z, side) {
    least_gap <- critical_draw(permuted_z, stats::pnorm(-z)) * test$error
    own <- z * sqrt(margins[1, 1 + (side > 0)]^2 + margins[2, 1 + (side < 0)]^2)
    difference_limit(test$gap, least_gap, own, side) - diff(permuted$expected)
  }
  rule <- list(name = found$rule[1], limit = limit, stderr = sqrt(sum(found$stderr^2)), caveat = NA)
  c(read_rule(rule, asked, c(-2, 2)), difference = estimates[1] - estimates[2])
}
