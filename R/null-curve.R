# Laws that map the value to a normal deviate: the normal law, which is a straight line, and the
# saddlepoint, which is interpolated between the points that src/null/saddlepoint solves.

saddlepoint_law <- function(design, sd, reach, threads) {
  # Tracing in whole multiples of 4 sd lets most tests on a design share one curve.
  reach <- 4 * sd * c(min(floor(reach[1] / (4 * sd)), -1), max(ceiling(reach[2] / (4 * sd)), 1))
  curve <- cached(
    list("curve", reach, design), cpp_saddlepoint_curve(design, reach[1], reach[2], threads)
  )
  if (length(curve$value) < 2) {
    abort(
      "The statistic takes too few values for a saddlepoint.
      Use distribution = \"exact\" or \"auto\"."
    )
  }
  c(list(kind = "curve"), curve)
}

curve_deviate <- function(law, values) {
  if (is.null(law$value)) values / law$sd else interpolate(law$value, law$deviate, values)
}

curve_value <- function(law, deviates) {
  if (is.null(law$value)) return(deviates * law$sd)
  invert_increasing(
    function(values) curve_deviate(law, values), deviates, law$value[1], max(law$value)
  )
}

# Solves f(x) = targets by bisection, all at once.
invert_increasing <- function(f, targets, low, high) {
  x <- rep(low, length(targets))
  for (width in (high - low) / 2^(1:52)) x <- x + width * (f(x + width) < targets)
  x
}

# A monotone cubic through increasing points, flat beyond them. Each piece depends on its
# neighbours alone, so tracing a curve further changes nothing nearer the centre.
interpolate <- function(x, y, at) {
  last <- length(x)
  widths <- diff(x)
  secants <- diff(y) / widths
  before <- c(1, seq_len(last - 1))
  after <- c(seq_len(last - 1), last - 1)
  slopes <- (secants[before] * widths[after] + secants[after] * widths[before]) /
    (widths[before] + widths[after])
  slopes <- pmin(slopes, 3 * secants[before], 3 * secants[after])
  stats::splinefunH(x, y, slopes)(pmin(pmax(at, x[1]), x[last]))
}
