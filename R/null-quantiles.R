# Quantiles and critical values of a law. `side` is 1 for the upper tail and -1 for the lower.

# Probabilities this close, in ratio, are equal but for rounding.
probability_fuzz <- 1e-10

law_quantiles <- function(law, probs, threads) {
  is_low <- probs <= 0.5
  result <- numeric(length(probs))
  result[is_low] <- law_boundaries(law, probs[is_low] * (1 - probability_fuzz), -1, threads)
  result[!is_low] <- law_boundaries(law, (1 - probs[!is_low]) * (1 + probability_fuzz), 1, threads)
  result
}

side_tail <- function(tails, side) if (side > 0) tails$log_upper else tails$log_lower

# For each alpha, the most extreme value whose tail is larger than alpha.
law_boundaries <- function(law, alpha, side, threads) {
  if (length(alpha) == 0) return(numeric())
  switch(law$kind,
    table = {
      outwards <- if (side > 0) identity else rev
      inside <- findInterval(-log(alpha), -outwards(side_tail(law, side)), left.open = TRUE)
      outwards(law$value)[pmax(inside, 1)]
    },
    tails = vapply(alpha, search_boundary, 0, law, side, threads),
    curve = curve_value(law, -side * stats::qnorm(alpha))
  )
}

# Exact tails on one side, as functions of `at` = side * value, with the values that the statistic
# can take next to each.
outward_tails <- function(law, at, side, threads) {
  tails <- law_tails(law, side * at, threads)
  is_atom <- side * at - tails$previous <= law$tolerance
  ceiling <- ifelse(is_atom, tails$previous, tails$following)
  list(
    log_tail = side_tail(tails, side),
    inner = if (side > 0) tails$previous else -ceiling,
    outer = if (side > 0) ceiling else -tails$previous
  )
}

# Narrows a bracket round the boundary. Each round tries the middle, for safety, and three points
# close to where the tail should cross alpha if it is locally normal.
search_boundary <- function(alpha, law, side, threads) {
  deviate <- function(log_tail) pmin(pmax(-stats::qnorm(pmin(log_tail, 0), log.p = TRUE), -40), 40)
  target <- deviate(log(alpha))
  far <- 2 * law$sd * law$design$n
  ends <- c(-far, far)
  deviates <- c(-40, 40)
  at <- c(-far, law$sd * (target + c(-0.5, 0, 0.5, 1.5)), far)
  repeat {
    tails <- outward_tails(law, at, side, threads)
    is_inside <- tails$log_tail > log(alpha)
    for (k in seq_along(at)) {
      end <- if (is_inside[k]) 1 else 2
      point <- if (is_inside[k]) tails$outer[k] else min(tails$inner[k], at[k] - 2 * law$tolerance)
      if ((point - ends[end]) * c(1, -1)[end] < 0) next
      ends[end] <- point
      deviates[end] <- deviate(tails$log_tail[k])
    }
    if (diff(ends) <= 2 * law$tolerance) return(side * ends[1])
    guess <- min(max((target - deviates[1]) / diff(deviates), 0, na.rm = TRUE), 1)
    at <- ends[1] + diff(ends) * unique(c(0.5, pmin(pmax(guess + c(-0.02, 0, 0.02), 0), 1)))
  }
}

# The test rejects at `critical` and beyond, which has probability `size`. Rejecting also at
# `boundary`, with `probability`, brings that up to alpha.
law_critical <- function(law, alpha, side, threads) {
  boundary <- law_boundaries(law, alpha * (1 + probability_fuzz), side, threads)
  if (law$kind == "curve") {
    return(list(
      critical = boundary + side * law$step / 2, size = alpha, boundary = boundary,
      probability = 0 * alpha
    ))
  }
  beyond <- boundary + side * 3 * law$tolerance
  tails <- matrix(exp(side_tail(law_tails(law, c(boundary, beyond), threads), side)), ncol = 2)
  size <- tails[, 2]
  critical <- if (law$kind == "table") {
    c(NA, law$value, NA)[match(boundary, law$value) + 1 + side]
  } else {
    side * outward_tails(law, side * beyond, side, threads)$outer
  }
  list(
    critical = ifelse(size > 0, critical, side * Inf), size = size, boundary = boundary,
    probability = pmin(pmax((alpha - size) / (tails[, 1] - size), 0), 1)
  )
}

alternative_sides <- function(alternative) {
  switch(alternative, greater = 1, less = -1, two.sided = c(-1, 1))
}
