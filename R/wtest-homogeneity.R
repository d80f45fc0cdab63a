#' Does agreement differ among groups?
#'
#' Tests whether two rankings agree equally well in independent groups, such as two languages or
#' several sites. Items are ranked within their group, so the groups may be measured on different
#' scales.
#'
#' The p-value is from a permutation test. Each item's two ranks are divided by the size of its
#' group, to put all the groups on one scale. The items are then assigned to the groups at random,
#' many times. Each difference is divided by its standard error, so groups that agree equally well
#' are not called different just because their rankings are related in different ways.
#'
#' By luck, a small group's standard error may be nearly 0. So each group's variance is raised by a
#' fifth of the mean variance that random groups of its size have.
#'
#' A top-weighted coefficient changes with the number of items, so groups of different sizes can
#' have different coefficients for that reason alone. Each group is therefore compared with
#' `expected`, the mean coefficient of random groups of its own size. For two groups, the test
#' rejects exactly when the confidence interval excludes the difference of their `expected` values,
#' which is 0 if their sizes are equal.
#'
#' A warning of class `wtest_size` says when the test may not hold its level. That is when:
#' * a group's own interval, which is that of [wtest()], would get a warning; or
#' * the statistic is top-weighted, and the largest group is 3 or more times the size of the
#'   smallest. Groups of 150 items or more may differ up to 8 times, if about 20 places or more
#'   decide the statistic. That is so for the top-down correlation at such sizes.
#'
#' `vignette("accuracy", "wranktest")` has the simulated size and power.
#'
#' @inheritParams wtest
#' @param x,y Vectors of the same length, of any type that [wtest()] takes. Or a formula
#'   `y ~ x | group` and its data.
#' @param group Vector with the group of each item. A list or data frame of such vectors gives their
#'   interaction. Each group needs at least 5 complete items.
#' @param ... Must be empty.
#' @param alternative String. For two groups, `"greater"` tests whether agreement is higher in the
#'   first, `"less"` whether it is lower, and `"two.sided"` either.
#' @param conf.level Number above 0.5 and below 1. The level of the intervals.
#' @param nboot Integer, from 100 to 1e7. The number of permutations, and of bootstrap resamples. A
#'   p-value is at least `1 / (nboot + 1)`, or twice that for a two-sided test of two groups.
#'   `NULL` is 2000, or fewer for large data.
#' @return A result like that of [wtest()]. Its data frame `groups` has a row for each group, with
#'   `group`, `n`, `estimate`, `conf.low`, `conf.high` and `expected`.
#'
#'   For two groups the statistic is `z`, and `estimate` is the first group's coefficient minus the
#'   second's, with its interval in `conf.int`. For more groups there is no `estimate`. The
#'   statistic is then Cochran's `Q`, scaled so that its mean over the permutations is its degrees
#'   of freedom, as for chi-squared.
#' @examples
#' # Do long sepals go with long petals equally in the three species?
#' set.seed(1)
#' result <- wtest_homogeneity(Petal.Length ~ Sepal.Length | Species, iris)
#' result
#' plot(result)
#'
#' with(mtcars, wtest_homogeneity(wt, hp, am, method = "kendall"))
#' @export
wtest_homogeneity <- function(x, y, group, method = "topdown", ..., data, subset,
                              alternative = c("two.sided", "greater", "less"), top = "largest",
                              conf.level = 0.95, nboot = NULL, na.action = na.omit, digits = Inf,
                              threads = NULL, id = NULL, reference = NULL,
                              conf.method = c("auto", "influence", "bootstrap", "percentile")) {
  input <- test_input()
  check_no_dots(...)
  method <- as_statistic(method)
  asked <- check_resampling(conf.level, nboot, threads, alternative, conf.method)
  sample <- read_sample(input, groups_shape(), list(method))
  blocking <- list(weights = "equal", resample = "items")
  panel <- check_groups(sample_panel(sample, method, blocking, asked$threads), asked$alternative)
  test <- compare_groups(panel, asked)
  warn_test_size(test$caveat, "The test and its intervals")
  homogeneity_result(test, panel, sample, asked)
}

groups_shape <- function() {
  usage <- "`x`, `y` and `group` are all needed, or a formula y ~ x | group."
  check_has_groups <- function(sample) {
    if (!is.null(sample$block)) return(sample)
    if (is.null(sample$columns)) abort(usage)
    abort("`formula` must name the groups after `|`: y ~ x | group.")
  }
  pair_shape(usage, block = "group", prepare = check_has_groups)
}

homogeneity_result <- function(test, panel, sample, asked) {
  labels <- sample$labels
  method <- panel$method
  alternative <- asked$alternative
  is_two <- length(panel$sizes) == 2
  relation <- c(two.sided = "differs between", greater = "is higher in", less = "is lower in")
  result <- new_result(
    sub(" test", ": test of homogeneity", test_title(method), fixed = TRUE),
    if (is_two) stats::setNames(test$difference, paste("difference in", method$symbol)),
    test$statistic, test$p, alternative,
    paste(paste(labels, collapse = " and "), "by", paste(sample$within, collapse = " and ")),
    panel_size(panel), sample$dropped, shown_top(sample$top),
    details = list(
      kind = "groups", method = method, conf.level = asked$level,
      alternative = paste(
        "agreement", relation[[alternative]],
        if (alternative == "two.sided") "the groups" else "the first group"
      )
    ),
    parameter = if (is_two) c(n = panel_size(panel)) else c(df = length(panel$sizes) - 1),
    null_value = NULL
  )
  result$groups <- test$groups
  if (!panel$scores[[1]]$symmetric) result$reference <- labels[1]
  if (is_two) result <- store_interval(result, test, asked$level)
  replace(result, "conf.method", list(test$rules))
}

# Returns the panel, set so that even small groups are resampled item by item.
check_groups <- function(panel, alternative) {
  count <- length(panel$sizes)
  if (count < 2) abort("`group` must have at least 2 groups, not 1. For one, use wtest().")
  if (count > 2 && alternative != "two.sided") {
    abort("`alternative` must be \"two.sided\" for %s groups. Only two have a direction.", count)
  }
  refuse_groups <- function(is_bad, cause) {
    if (!any(is_bad)) return(invisible())
    abort(
      "In `group`, %s %s %s. Leave %s out, or merge groups.", show_labels(panel$labels[is_bad]),
      if (sum(is_bad) == 1) "has" else "have", cause, if (sum(is_bad) == 1) "it" else "them"
    )
  }
  refuse_groups(panel$sizes < 5, "fewer than 5 complete items, which is too small to test")
  refuse_groups(lengths(panel$scores)[panel$kinds] == 0, "too few items for this statistic's cut")
  refuse_groups(panel$shares == 0, "no coefficient, as `x` or `y` is constant there")
  panel$is_whole[] <- FALSE
  panel
}

kind_groups <- function(result) {
  groups <- result$groups
  new_kind(
    plot_groups, describe_groups, is_doubled = nrow(groups) == 2, of_independence = FALSE,
    intervals = list(rows = groups, labels = groups$group, level = result$details$conf.level)
  )
}

describe_groups <- function(result, digits) {
  groups <- result$groups
  if (length(unique(groups$n)) == 1) groups$expected <- NULL
  c(
    table_lines(groups, max(digits - 4, 1), 30),
    if (!is.null(groups$expected)) "expected: at that size, if the groups were alike"
  )
}
