#' The Shapiro-Francia test of normality
#'
#' Could this sample come from a normal distribution? The statistic \eqn{W'} is the squared
#' correlation between the sorted sample and the values expected in a sorted normal sample. A small
#' value is evidence against normality. [wtest_min_n()] uses this test.
#'
#' @param nsim Integer. The number of Monte Carlo replicates.
#' @inheritParams wtest
#' @param x Numeric vector of at least 5 finite values. Missing values are dropped. Or a formula
#'   `~ x`, with its data.
#' @param ... Must be empty.
#' @param scores String. `"exact"` expected order statistics, or `"blom"` for
#'   \eqn{\Phi^{-1}((i - 3/8) / (n + 1/4))}, as in `nortest::sf.test()`.
#' @param distribution String. `"asymptotic"` is Royston's approximation, which takes at most 5000
#'   values. `"montecarlo"` simulates normal samples.
#' @return A result like that of [wtest()], with \eqn{W'} as both `statistic` and `estimate`.
#' @references Shapiro, S. S. and Francia, R. S. (1972). An approximate analysis of variance test
#'   for normality. *Journal of the American Statistical Association* 67, 215-216.
#'
#'   Royston, P. (1993). A pocket-calculator algorithm for the Shapiro-Francia test for
#'   non-normality. *Statistics in Medicine* 12, 181-184.
#' @examples
#' wtest_shapiro_francia(precip)
#' @export
wtest_shapiro_francia <- function(x, scores = c("exact", "blom"),
                                  distribution = c("asymptotic", "montecarlo"), nsim = 1e5,
                                  threads = NULL, ..., data, subset, na.action = na.omit,
                                  id = NULL) {
  input <- test_input()
  check_no_dots(...)
  scores <- check_choice(scores, c("exact", "blom"), "scores")
  distribution <- check_choice(distribution, c("asymptotic", "montecarlo"), "distribution")
  engine <- check_engine(distribution, nsim, threads)
  sample <- read_sample(input, measurement_shape)
  given <- list(origin = 0, offsets = sample$x)
  if (inherits(sample$variables$x, "integer64")) given <- integer64_offsets(sample$variables$x)
  x <- given$offsets[!is.na(given$offsets)]
  n <- length(x)
  if (any(is.infinite(x))) abort("`x` has infinite values, which no normal law gives.")
  if (distribution == "asymptotic" && n > 5000) {
    abort(
      "Royston's p-value takes at most 5,000 values, and `x` has %s.
      Use distribution = \"montecarlo\".",
      show_count(n)
    )
  }

  expected <- if (scores == "exact") {
    expected_normal_scores(n)
  } else {
    normal_quantiles(n, offset = 3 / 8)
  }
  w <- if (min(x) < max(x)) {
    cpp_shapiro_francia(to_unit_scale(x), expected, engine$threads)
  } else {
    NA_real_
  }
  p <- if (is.na(w)) {
    warn("`x` is constant, so the statistic and the p-value are NA.")
    no_p_values(distribution)
  } else if (distribution == "asymptotic") {
    p_values(royston_log_p(w, n), distribution)
  } else {
    counts <- cpp_shapiro_francia_counts(expected, w, new_run(engine$nsim), engine$threads)
    simulated_p_values(counts$lower, engine$nsim)
  }
  new_result(
    "Shapiro-Francia test of normality", c("W'" = w), c("W'" = w), p, "less", sample_name(sample),
    n, sample$dropped, top = NULL, null_value = NULL,
    details = list(
      kind = "sample", alternative = "the law is not normal", sample = given$origin + sort(x)
    )
  )
}

measurement_shape <- new_shape(
  list(x = read_measurements), "Give `x`, or a formula ~ x and its data.", function(left, right) {
    terms <- c(left, right)
    if (length(terms) == 1) return(list(x = terms[[1]]))
    abort("`formula` must name one variable, as in ~ x, not %d.", length(terms))
  },
  least = 5, unit = "values"
)

kind_sample <- function(result) new_kind(plot_sample)

royston_log_p <- function(w, n) {
  u <- log(n)
  v <- log(u)
  stats::pnorm(
    log1p(-w), -1.2725 + 1.0521 * (v - u), 1.0308 - 0.26758 * (v + 2 / u), lower.tail = FALSE,
    log.p = TRUE
  )
}
