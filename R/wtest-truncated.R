#' A test for data in which y is known only at the top of x
#'
#' Do x and y agree, when y was measured only for the best items of x? That is a screening design:
#' every item has a value of x, and only those that pass the screen get a value of y. `y_scale` says
#' what is known about them.
#'
#' With `y_scale = "values"`, y is a measurement, and the test asks whether x and y agree among the
#' \eqn{m} observed items. y is ranked and permuted among those, while x keeps the scores of its
#' ranks among all \eqn{n} items. A confidence interval resamples the observed items.
#'
#' With `y_scale = "ranks"`, each observed y is the item's known rank among all \eqn{n}, where 1 is
#' the top and tied items have their mean rank. The test can then also see whether the top items of
#' x are high in y. This is the test of Shieh, Bai and Tsai.
#'
#' If an observed item ties in x with one that was screened out, the observed one ranks higher. On
#' either scale the p-value is found as [wranktest-p-values] describes.
#'
#' [wtest()] is not suited to such data. Dropping the unobserved items would move the cut of a
#' weighted statistic and change its scores, so with such a statistic [wtest()] stops and points
#' here. With any other, its default included, it drops them as incomplete and tests the observed
#' items alone.
#'
#' @inheritParams wtest
#' @param x Vector of any type that [wtest()] takes. Items for which it is missing are dropped.
#'   Or a formula `y ~ x`, with its data.
#' @param y Vector of the same length, missing for all items below some point in `x`. Those values
#'   do not count as missing for `na.omit` or `na.fail`.
#' @param method [wr_weighted_spearman()], [wr_weighted_topdown()] or [wr_weighted_kendall()], or
#'   the name of one as a string. Without a cut of its own it keeps all the observed items. It must
#'   give no weight to the others.
#' @param y_scale String, `"values"` or `"ranks"`; see the details.
#' @param ... Must be empty.
#' @return A result like that of [wtest()]. `n` counts all the items, and `n.observed` those with y.
#' @inherit wr_weighted_spearman references
#' @examples
#' # Suppose that murders were counted only in the 12 states with the most assaults
#' screened <- rank(-USArrests$Assault) <= 12
#' wtest_truncated(USArrests$Assault, ifelse(screened, USArrests$Murder, NA))
#'
#' # Or that only their places in a national table were known
#' place <- ifelse(screened, rank(-USArrests$Murder), NA)
#' wtest_truncated(USArrests$Assault, place, y_scale = "ranks")
#' @export
wtest_truncated <- function(x, y, method = "weighted_spearman", y_scale = c("values", "ranks"),
                            alternative = c("two.sided", "greater", "less"), top = "largest",
                            distribution = c("auto", "exact", "saddlepoint", "montecarlo",
                                             "asymptotic", "multilevel", "importance"),
                            nsim = NULL, conf.int = FALSE,
                            conf.level = 0.95, threads = NULL, ..., nboot = NULL, digits = Inf,
                            variance = c("exact", "limit"),
                            conf.method = c("auto", "influence", "bootstrap", "percentile"), data,
                            subset, na.action = na.omit, id = NULL, null.value = NULL) {
  input <- test_input()
  method <- as_statistic(method)
  check_no_dots(...)
  if (!is_weighted(method)) {
    abort(
      "`method` must be \"weighted_spearman\", \"weighted_topdown\" or \"weighted_kendall\",
      not %s.",
      format(method)
    )
  }
  has_ranks <- check_choice(y_scale, c("values", "ranks"), "y_scale") == "ranks"
  engine <- check_engine(distribution, nsim, threads)
  engine$alternative <- check_alternative(alternative)
  is_limit <- wants_limit_variance(variance, method, engine$distribution, has_ranks)
  if (is_limit) engine$distribution <- "asymptotic"
  asked <- check_interval(
    conf.level, engine$alternative, nboot, conf.method, null.value, engine$threads
  )
  conf.int <- if (missing(conf.int)) !is.null(null.value) else check_flag(conf.int, "conf.int")
  resamples <- conf.int || !is.null(null.value)
  if (resamples && has_ranks) {
    abort(
      "`%s` needs y_scale = \"values\": the ranks of a resample among all the items cannot be
      found from those of the top alone.",
      if (is.null(null.value)) "conf.int" else "null.value"
    )
  }
  shape <- pair_shape(complete = "x", scored = c("x", if (!has_ranks) "y"))
  sample <- read_sample(input, shape, list(method))
  ends <- if (has_ranks) ends_with_ranks(sample, top) else sample$top
  screen <- screened_items(sample)
  if (method$has_default_cut) method <- with_cut(method, m = screen$m)
  scores <- screen_scores(method, screen)

  case <- (if (has_ranks) among_all else among_observed)(screen, method, scores)
  sample[c("x", "y", "top", "items")] <- list(case$x, case$y, c("largest", ends[2]), screen$items)
  result <- test_pairs(case$method, case$scores, sample, engine)
  result$details$data$value_names <- NULL # the values were turned round, or filled in
  result$top <- shown_top(ends)
  result$reference <- sample$labels[1]
  result$method <- paste(test_title(method), "for truncated", if (has_ranks) "ranks" else "values")
  if (is_limit) result <- test_with_limit_variance(result)
  if (resamples) {
    scored <- list(list(case$scores), 1L)
    panel <- sample_panel(sample, case$method, no_blocking, engine$threads, scored = scored)
    result <- with_interval(result, panel, asked, conf.int)
  }
  result$parameter[] <- result$n <- screen$n
  if (!has_ranks) result$details$scores <- case$scores
  result$details$shown <- result$n.observed <- screen$m
  result
}

# Ranks always have 1 as their top. One unnamed `top` is that of x.
ends_with_ranks <- function(sample, top) {
  is_for_y <- length(top) == 2 || any(names(top) %in% setdiff(c("y", sample$own[2]), sample$own[1]))
  if (is_for_y && sample$largest[2]) {
    abort("`top` must be \"smallest\" for y, as y_scale = \"ranks\" means that 1 is the top.")
  }
  c(sample$top[1], "smallest")
}

# The observed items, with x turned so that its top is largest.
screened_items <- function(sample) {
  height <- if (sample$largest[1]) sample$x else -sample$x
  items <- sample$items %||% seq_along(height)
  is_observed <- !is.na(sample$y)
  check_enough(sum(is_observed), sample$dropped + sum(!is_observed), "`x` and `y`", "pairs")
  gaps <- which(!is_observed & height > min(height[is_observed]))
  if (length(gaps) > 0) {
    abort(
      "`y` must be missing only below a cut in `x`,
      but it is missing above an observed item in row %s (rank %s in `x`). Check `top`.",
      show_list(items[gaps]), show_list(rank(-height, ties.method = "min")[gaps])
    )
  }
  list(
    x = height[is_observed], y = sample$y[is_observed], m = sum(is_observed), n = length(height),
    items = items[is_observed]
  )
}

screen_scores <- function(method, screen) {
  scores <- scores_for(method, screen$n)
  if (last_weighted(scores) > screen$m) {
    abort(
      "`method` weighs the top %d items of `x`, but `y` is known for only %d. Lower its cut.",
      last_weighted(scores), screen$m
    )
  }
  scores
}

# The test for y_scale = "values": only the observed items, but with the scores that x gives them
# among all the items.
among_observed <- function(screen, method, scores) {
  kept <- seq_len(screen$m)
  method <- with_cut(method, weights = scores$weights[kept])
  reduced <- scores_for(method, screen$m)
  reduced$a <- list(scores$a[[1]][kept])
  reduced$unit <- scores$unit
  list(x = screen$x, y = screen$y, method = method, scores = reduced)
}

# The test for y_scale = "ranks": all the items. The unobserved ones have no weight, so they can
# take the remaining ranks in any order.
among_all <- function(screen, method, scores) {
  others <- screen$n - screen$m
  list(
    x = c(rank(screen$x), -seq_len(others)) + 0, y = c(screen$y, other_ranks(screen$y, screen$n)),
    method = method, scores = scores
  )
}

# The ranks of y that are left for the unobserved items. A tie group of odd size has a whole mean
# rank, and one of even size does not. Where the observed items break that rule, as a lone rank of
# 2.5 does, their group must hold an unobserved item too.
other_ranks <- function(observed, n) {
  ties <- rle(sort(observed))
  hidden <- (2 * ties$values + ties$lengths + 1) %% 2
  size <- ties$lengths + hidden
  first <- ties$values - (size - 1) / 2
  fits <- hidden %in% 0:1 & first >= c(1, utils::head(first + size, -1)) & first + size - 1 <= n
  if (!all(fits)) {
    abort(
      "`y` must hold ranks from 1 to %s, with tied items at their mean rank, and %s is not one.
      For measurements use y_scale = \"values\".",
      show_count(n), format(ties$values[!fits][1])
    )
  }
  c(rep(ties$values, hidden), setdiff(seq_len(n), sequence(size, first)))
}

# Stops wtest() from dropping the items that a screen left out.
check_not_truncated <- function(sample, methods) {
  methods <- methods[vapply(methods, is_weighted, TRUE)]
  if (length(methods) == 0 || !is.null(sample$block)) return(invisible())
  known <- !is.na(sample$x)
  is_missing <- is.na(sample$y[known])
  if (!any(is_missing) || all(is_missing)) return(invisible())
  ranks <- rank(if (sample$largest[1]) -sample$x[known] else sample$x[known], ties.method = "max")
  for (method in methods) {
    cut <- tryCatch(last_weighted(scores_for(method, sum(known))), wtest_error = function(e) Inf)
    if (cut >= sum(known) || min(ranks[is_missing]) < min(cut + 1, max(ranks[!is_missing]))) next
    abort(
      "`y` is missing only below the top %d items of `x`. Dropping those pairs would move the cut:
      use wtest_truncated(). If they are missing by chance, remove them before the call.",
      min(ranks[is_missing]) - 1, class = "wtest_truncated"
    )
  }
}
