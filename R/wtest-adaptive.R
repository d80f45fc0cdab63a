#' The best of several statistics, with one valid p-value
#'
#' Do two rankings agree by any of several statistics? Use this if you cannot choose a statistic or
#' a cut in advance. Trying several and reporting the smallest p-value would reject too often.
#'
#' This test takes that smallest p-value as its statistic, and finds how often the same search does
#' as well on permuted data. All the statistics share the permutations, so little power is lost when
#' they are alike.
#'
#' If too few permutations do as well, the p-value comes from importance sampling. It is the chance
#' that at least one of the statistics has a p-value as small as the best that was seen (Owen,
#' Maximov and Chertkov 2019), and `log.p.se` gives its precision. If you set `nsim`, only those
#' permutations are used, and a one-sided p-value is at least `1 / (nsim + 1)`.
#'
#' @inheritParams wtest
#' @param x,y Vectors of the same length, of any type that [wtest()] takes. Or a formula `y ~ x` and
#'   its data.
#' @param methods List of statistics or their names, or a character vector. The default is
#'   [wr_weighted_spearman()] at the cuts that Shieh, Bai and Tsai tried: `p` = 0.1, 0.2, 0.3 and
#'   0.5. A default cut that keeps no item is left out.
#' @param nsim Integer or `NULL`. The number of permutations. They are all kept, so `nsim` times the
#'   number of statistics may be at most 5e7. `NULL` is up to 100,000, or importance sampling if
#'   those are too few.
#' @param ... Must be empty.
#' @return A result like that of [wtest()]. `best` names the statistic with the smallest p-value,
#'   and `statistic` is that p-value. `estimate` is its coefficient, which overstates the agreement
#'   because it was picked as the best. `candidates` is a data frame with the `method`, `estimate`
#'   and unadjusted `p.value` of each statistic.
#' @references Owen, A. B., Maximov, Y. and Chertkov, M. (2019). Importance sampling the union of
#'   rare events with an application to power systems analysis. *Electronic Journal of Statistics*
#'   13(1), 231-254.
#'
#'   Shieh, G. S., Bai, Z. and Tsai, W.-Y. (2000). Rank tests for independence, with a
#'   weighted contamination alternative. *Statistica Sinica* 10, 577-593.
#' @examples
#' # Do the most urban states have more rapes, at any of four cuts?
#' result <- wtest_adaptive(Rape ~ UrbanPop, USArrests)
#' result
#' result$candidates
#' @export
wtest_adaptive <- function(x, y, methods = NULL, alternative = c("two.sided", "greater", "less"),
                           top = "largest", nsim = NULL, na.action = na.omit, threads = NULL, ...,
                           digits = Inf, data, subset, id = NULL, reference = NULL) {
  input <- test_input()
  check_no_dots(...)
  is_default <- is.null(methods)
  methods <- as_statistics(methods %||% lapply(c(0.1, 0.2, 0.3, 0.5), wr_weighted_spearman))
  engine <- check_engine(
    "auto", if (!is.null(nsim)) check_nsim(nsim, 5e7 %/% length(methods)), threads
  )
  engine$alternative <- check_alternative(alternative)
  sample <- read_sample(input, pair_shape(check_missing = check_not_truncated), methods)
  n <- length(sample$x)
  if (is_default) methods <- Filter(function(method) items_in_share(n, method$args$p) > 0, methods)

  scores <- lapply(methods, scores_for, n)
  search <- cpp_test_adaptive(scores, sample$x, sample$y, sample$largest, engine)
  observed <- do.call(rbind, lapply(search$observed, list2DF))
  if (all(observed$is_constant)) {
    warn("%s, so the estimate and the p-value are NA.", constant_cause(search$ranks))
    search$p <- no_p_values("montecarlo")
  }

  estimates <- replace(observed$estimate, is.nan(observed$estimate), NA)
  own_p <- replace(exp(search$own), observed$is_constant, NA)
  best <- order(search$own, -abs(observed$value / observed$sd))[1]
  symbol <- methods[[best]]$symbol
  test <- list(
    estimate = stats::setNames(estimates[best], symbol), statistic = c("smallest p" = own_p[best]),
    p = search$p, null_value = stats::setNames(search$observed[[best]]$offset, symbol)
  )
  result <- pairs_result(
    sprintf("Adaptive rank test over %d statistics", length(methods)), test, methods[[best]],
    search$ranks, sample, engine$alternative, standardised(search$observed[[best]])
  )
  result$best <- if (is.na(result$p.value)) NA_character_ else names(methods)[best]
  result$candidates <- data.frame(method = names(methods), estimate = estimates, p.value = own_p)
  if (!all(vapply(scores, `[[`, TRUE, "symmetric"))) result$reference <- sample$labels[1]
  result
}

kind_adaptive <- function(result) {
  new_kind(
    plot_pairs, function(result, digits) paste("smallest p-value from:", result$best),
    list(candidates = result$candidates), "the statistics that were tried", paired_items, "data",
    advice = ", as its statistic was chosen; for a fixed one, use wtest() with conf.int = TRUE",
    is_doubled = FALSE
  )
}
