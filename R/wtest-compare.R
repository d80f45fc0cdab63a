#' Which of two rankings agrees better with a reference?
#'
#' Tests whether `y` or `z` agrees better with `x` on the same items: is a new ranker closer to the
#' truth than the old one? The estimate is the coefficient of x and y minus that of x and z, so it
#' is positive when y does better. None of the three is assumed to be independent of another.
#'
#' The p-value is from the permutation test of [wtest_leaderboard()], with two rankers. In each
#' shuffle, every item's ranks in y and z are swapped with probability 1/2, and the items are ranked
#' again. The difference is taken on Fisher's scale and divided by its standard error. That makes it
#' a test of equal agreement even if y and z make different kinds of error.
#'
#' The confidence interval excludes 0 exactly when the p-value is at most `1 - conf.level`. To
#' achieve this, its width comes from the shuffles when the difference is near 0. Far from 0 it
#' comes from the two coefficients' bootstrap intervals, combined as by Zou (2007). Like the
#' interval of [wtest()], it is for the mean of the estimate over samples of this size.
#'
#' With blocks, each coefficient is a weighted mean over the blocks in which both y and z have a
#' coefficient. A warning of class `wtest_dropped` names any block that is left out because just one
#' of them has none. With `resample = "blocks"`, y and z are swapped a whole block at a time.
#'
#' [wranktest-studies] says how `cluster`, `weights` and `average.by` change the shuffles.
#'
#' A warning of class `wtest_size` (and `wtest_coverage`) says when no difference could have been
#' significant, as with three items or five blocks. No test can allow for errors that the sample
#' lacks: a ranker that errs seldom but grossly is called the better too often in small samples.
#' `vignette("accuracy", "wranktest")` has the simulated size and power.
#'
#' @inheritParams wtest
#' @param x Vector of any type that [wtest()] takes: the reference. Or a formula `x ~ y + z`, with
#'   any blocks after a bar.
#' @param y,z Vectors of the same length: the rankings to compare. An item that is missing in any
#'   of the three is dropped from both coefficients. After a formula, `y` may be its data.
#' @param alternative String. `"greater"` tests whether y agrees better with x than z does,
#'   `"less"` whether z agrees better, and `"two.sided"` either.
#' @param top String. `"largest"` if large values are the top, or `"smallest"`, as for ranks where 1
#'   is best. Give three strings if x, y and z differ, or name those that are `"smallest"`.
#' @param conf.level Number above 0.5 and below 1. The level of the interval.
#' @param nboot Integer, from 100 to 1e7. The number of shuffles, and of bootstrap resamples. A
#'   two-sided p-value is at least `1 / (nboot + 1)`. `NULL` is 2000, or fewer for large data.
#' @param null.value Number above -2 and below 2. The difference to test against, such as -0.05 to
#'   show that y is not much worse than z. Unless it is 0, the p-value is the level at which the
#'   interval just reaches it.
#' @param ... Must be empty.
#' @return A result like that of [wtest()], with `conf.int`, the bootstrap's `stderr`, and the two
#'   `coefficients`. Its `statistic` is the studentised estimate. With blocks, the data frame
#'   `blocks` has each block's difference as `estimate`, and its two coefficients as `estimate.y`
#'   and `estimate.z`.
#' @references Zou, G. Y. (2007). Toward using confidence intervals to compare correlations.
#'   *Psychological Methods*, 12, 399-413.
#' @seealso [wtest_leaderboard()] for more than two rankings.
#' @examples
#' # Does weight or power say more about which cars use the most fuel?
#' set.seed(1)
#' result <- wtest_compare(mpg ~ wt + hp, mtcars, top = c(mpg = "smallest"))
#' result
#' plot(result)
#'
#' # Within each month, is heat or sunshine the better guide to ozone?
#' wtest_compare(Ozone ~ Temp + Solar.R | Month, airquality)
#' @export
wtest_compare <- function(x, y, z, method = "topdown",
                          alternative = c("two.sided", "greater", "less"), top = "largest",
                          conf.level = 0.95, nboot = NULL, ..., na.action = na.omit, digits = Inf,
                          threads = NULL, data, subset, block = NULL,
                          block.weights = c("size", "equal"), resample = c("items", "blocks"),
                          id = NULL, null.value = 0, cluster = NULL, weights = NULL,
                          average.by = NULL) {
  input <- test_input()
  check_no_dots(...)
  method <- as_statistic(method)
  asked <- check_resampling(conf.level, nboot, threads, alternative, null.value = null.value %||% 0)
  check_null_value(asked$null, c(-2, 2))
  blocking <- check_blocking(has_blocks(input), block.weights, resample)
  sample <- read_sample(input, comparison_shape, list(method))
  check_study(sample$study, blocking)
  panel <- sample_panel(sample, method, blocking, asked$threads, sample$labels[-1])
  test <- if (length(used_blocks(panel)) == 0) {
    no_comparison(panel, sample)
  } else {
    warn_about_lost_blocks(panel)
    compare_rankers(panel, asked)
  }
  warn_test_size(test$caveat)
  result <- comparison_result(test, panel, sample, asked$alternative)
  result <- store_interval(result, test, asked$level)
  result$null.value[] <- asked$null
  if (!is.null(sample$block)) {
    result$blocks <- compared_blocks(panel)
    result <- utils::modifyList(result, block_counts(panel, blocking))
  } else if (!is.null(panel$weights)) {
    result$details$weighted <- panel[c("x", "y", "weights")]
  }
  with_study_fields(result, sample$study)
}

comparison_shape <- new_shape(
  list(x = read_column, y = read_column, z = read_column),
  "`x`, `y` and `z` are all needed: a reference, and two rankings to compare with it.",
  function(left, right) {
    check_ranker_terms(left, right, length(right) == 2, "two")
    list(x = left[[1]], y = right[[1]], z = right[[2]])
  },
  block = "block", unit = "items", noun = "ranker"
)

check_ranker_terms <- function(left, right, has_enough, count) {
  if (length(left) != 1) abort("`formula` must have the reference on its left, as in x ~ y + z.")
  if (has_enough) return(invisible())
  abort(
    "`formula` must name a reference and %s rankers, as in x ~ y + z, not %d.", count, length(right)
  )
}

comparison_result <- function(test, panel, sample, alternative) {
  method <- panel$method
  labels <- sample$labels
  is_blocked <- !is.null(sample$block)
  data_name <- sprintf("%s and %s, against %s", labels[2], labels[3], labels[1])
  result <- new_result(
    sub(" test", " comparison", test_title(method), fixed = TRUE),
    stats::setNames(test$difference, paste("difference in", method$symbol)), c(z = test$z), test$p,
    alternative, within_blocks(data_name, sample$within),
    if (is_blocked) panel_size(panel) else panel$sizes, sample$dropped,
    shown_top(stats::setNames(sample$top, if (!is.null(sample$columns)) labels)),
    details = list(
      kind = "comparison", method = method, labels = labels,
      ranks = if (!is_blocked) lapply(c(y = 1, z = 2), function(k) ranked_block(panel, 1, k)$ranks)
    )
  )
  result$coefficients <- stats::setNames(test$coefficients, labels[2:3])
  result
}

no_comparison <- function(panel, sample) {
  estimates <- panel$estimates
  constant <- sample$shown[is_constant_column(panel)]
  is_for_blocks <- length(constant) == 0 && !is.null(sample$block)
  warn(
    "%s, so the estimate and the p-value are NA.%s",
    if (length(constant) > 0) {
      sprintf("`%s` is constant among the complete items", constant[1])
    } else if (is_for_blocks) {
      "No block has both coefficients, as each is too small or has a constant variable"
    } else {
      "With these scores and ties, a coefficient is undefined"
    },
    if (is_for_blocks) paste("", advice_on_blocks(sample)) else ""
  )
  coefficients <- if (nrow(estimates) == 1) estimates[1, ] else c(NA_real_, NA_real_)
  c(no_intervals(1), list(
    coefficients = replace(coefficients, is.na(coefficients), NA), difference = NA_real_,
    z = NA_real_, p = no_p_values("montecarlo")
  ))
}

compared_blocks <- function(panel) {
  estimates <- replace(panel$estimates, is.na(panel$estimates), NA)
  data.frame(
    block = factor(panel$labels, panel$labels), n = panel$sizes,
    estimate = estimates[, 1] - estimates[, 2], estimate.y = estimates[, 1],
    estimate.z = estimates[, 2]
  )
}

kind_comparison <- function(result) {
  lines <- function(result, digits) {
    sprintf(
      "%s with %s: %s", result$details$method$symbol, names(result$coefficients),
      format(result$coefficients, digits = digits)
    )
  }
  new_kind(
    plot_comparison, lines, list(blocks = least_first(result[["blocks"]])), title_of_blocks,
    of_independence = FALSE
  )
}
