# The interval for a difference that has a permutation test, as in wtest_compare() and
# wtest_homogeneity(). It excludes 0 exactly when the test rejects.

# The critical value of `sorted` draws, which fall: a statistic is significant at this level if and
# only if it exceeds that.
critical_draw <- function(sorted, level) {
  c(Inf, sorted, 0)[pmin(allowed_draws(level, length(sorted)), length(sorted) + 1) + 1]
}

# The lower (`side` -1) or upper (1) limits. `critical` is the least absolute difference that the
# test would call significant, and `own` is the bootstrap's margin. If the difference is not
# significant, the margin towards 0 is `critical`, so the interval holds 0. If it is, that limit
# stays on its side of 0, and its margin tends to the bootstrap's as the difference grows. The other
# margin is at least the bootstrap's.
difference_limit <- function(difference, critical, own, side) {
  own <- pmax(own, rounding_error, na.rm = TRUE)
  size <- abs(difference)
  critical <- pmin(pmax(critical * (1 + 1e-9), rounding_error), 1e100)
  inner <- ifelse(size > critical, size / (1 + (size - critical) / own), critical)
  outer <- pmax(own, critical - (critical - own) * size / (critical + size))
  reach <- pmax(2, size + (size > 2) * own)
  limits <- difference + side * ifelse(side * difference < -rounding_error, inner, outer)
  pmin(pmax(limits, -reach), reach)
}
