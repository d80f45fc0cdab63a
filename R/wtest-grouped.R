#' Sen's test of independence for grouped data
#'
#' In a table of counts with ordered rows and columns, do the higher rows go with the higher
#' columns? This tests for such a trend.
#'
#' The rows divide the interval (0, 1) in proportion to their totals. Row \eqn{j} gets the score
#' \eqn{\mu_j}, the mean of a score function over its part of the interval. Column \eqn{k} likewise
#' gets \eqn{\nu_k}. With \eqn{N_{jk}} of the \eqn{N} items in a cell, the statistic is
#' \deqn{S_N = N^{-1/2} \sum_{j, k} N_{jk} \mu_j \nu_k.}
#' The estimate is the correlation of the scores. Everything is computed from the table, so the
#' approximations and Monte Carlo take no longer for a large total.
#'
#' The p-value is conditional on the row and column totals; see [wranktest-p-values].
#'
#' The confidence interval is that of [wtest()] for the table's items. Past 100,000 items, only
#' `conf.method = "influence"` is at hand, which takes no longer for a large total.
#'
#' @inheritParams wtest
#' @param x Table, matrix or data frame of counts, with at most 1e15 in all and the categories in
#'   increasing order. Empty categories are ignored, and so are margins from [stats::addmargins()].
#'   [wranktest-input] lists the layouts. Or an ordered factor, or any other variable that [wtest()]
#'   takes. Or a formula `y ~ x`, whose data have a row for each item.
#' @param y `NULL`, or the second variable if `x` is one.
#' @param scores `"normal"`, `"logistic"`, `"savage"` or a vectorised `function(u)` on (0, 1), where
#'   1 is the top. Give a list of two for x and y to differ. Logistic scores give Spearman's
#'   correlation, and Savage scores stress the top. Or a model from a `wm_*()` function, to use its
#'   best scores, which must be a product of one for x and one for y. As with [wr_lmp()], a large
#'   statistic is then evidence for the model.
#' @param top String. `"largest"` if the last category is the top, or `"smallest"` if the first is.
#'   Give two strings if x and y differ.
#' @param alpha `NULL`, or a number above 0 and below 1: the level of Sen's randomised test.
#' @param ... Must be empty.
#' @return A result like that of [wtest()], with the standardised statistic in `z`. If `alpha` is
#'   given, `randomized` is a list of `alpha`, the `critical` values of \eqn{S_N} as
#'   [wtest_critical()] gives them, and `reject`, the probability that the randomised test rejects
#'   for these data.
#'
#'   `scores$x` and `scores$y` are \eqn{\mu} and \eqn{\nu}, from the table's first category to its
#'   last whatever `top` is, and `NA` for an empty one. `A_N` and `B_N` are their standard
#'   deviations over the items, so that \eqn{S_N / (A_N B_N)} is nearly standard normal.
#' @references Sen, P. K. (1967). On a class of permutation tests for stochastic independence, II.
#'   *Institute of Statistics Mimeo Series* 533, University of North Carolina.
#' @seealso [wtest_efficiency()] for what grouping costs.
#' @examples
#' # Do cars with more cylinders have more carburettors?
#' wtest_grouped(table(mtcars$cyl, mtcars$carb))
#'
#' # The status of British fathers and their sons, where category 1 is the highest
#' wtest_grouped(occupationalStatus, scores = "savage", top = "smallest")
#'
#' # Sen's randomised test, and the best scores for a model
#' counts <- rbind(c(4, 2, 1), c(2, 3, 2), c(0, 2, 4))
#' wtest_grouped(counts, alternative = "greater", alpha = 0.01)
#' wtest_grouped(counts, scores = wm_logistic_regression())$scores
#' @export
wtest_grouped <- function(x, y = NULL, scores = "normal",
                          alternative = c("two.sided", "greater", "less"), top = "largest",
                          distribution = c("auto", "exact", "saddlepoint", "montecarlo",
                                           "asymptotic", "multilevel", "importance"),
                          nsim = NULL, alpha = NULL,
                          conf.int = FALSE, conf.level = 0.95, na.action = na.omit, threads = NULL,
                          ..., digits = Inf, data, subset, id = NULL, nboot = NULL,
                          conf.method = c("auto", "influence", "bootstrap", "percentile"),
                          null.value = NULL) {
  input <- test_input()
  check_no_dots(...)
  functions <- as_score_functions(scores, "scores")
  alternative <- check_alternative(alternative)
  engine <- check_engine(distribution, nsim, threads)
  if (!is.null(alpha)) alpha <- check_probability(alpha, "alpha")
  conf.int <- if (missing(conf.int)) !is.null(null.value) else check_flag(conf.int, "conf.int")
  asked <- check_interval(conf.level, alternative, nboot, conf.method, null.value, engine$threads)
  treats_ends_alike <- is.character(scores) && all(is.na(charmatch(scores, "savage")))
  data <- read_counts(input, !treats_ends_alike)
  top <- data$top

  upwards <- function(sizes, top) if (top == "largest") which(sizes > 0) else rev(which(sizes > 0))
  rows <- upwards(rowSums(data$counts), top[1])
  columns <- upwards(colSums(data$counts), top[2])
  counts <- data$counts[rows, columns, drop = FALSE]
  design <- grouped_design(counts, functions)
  engine$alternative <- alternative
  value <- sum(counts * outer(design$scores$a[[1]], design$scores$b[[1]]))
  test <- cpp_test_values(design, value, c(engine, log_chance = log_table_chance(counts)))
  observed <- test$observed

  test <- read_test(test, list(symbol = "r", own = "S_N"), design, engine)
  result <- new_result(
    "Sen's test of independence for grouped data", test$estimate, test$statistic, test$p,
    alternative, data$name, design$n, data$dropped, shown_top(top),
    details = list(kind = "table", counts = counts)
  )
  result$z <- standardised(observed)
  result$scores <- list(
    x = category_scores(design$scores$a[[1]], rows, data$counts, 1),
    y = category_scores(design$scores$b[[1]], columns, data$counts, 2)
  )
  result$A_N <- sqrt(sum(design$ties_x * design$scores$a[[1]]^2) / design$n)
  result$B_N <- sqrt(sum(design$ties_y * design$scores$b[[1]]^2) / design$n)
  if (conf.int || !is.null(null.value)) {
    result <- with_table_interval(result, counts, design, functions, asked, conf.int)
  }
  if (!is.null(alpha) && !observed$is_constant) {
    result$randomized <- randomized_test(design, observed, alpha, alternative, engine)
  }
  result
}

# Each category is a tie group, and has one score. They run from the bottom here, and not from the
# top as elsewhere, which makes no difference to a sum of products.
grouped_design <- function(counts, functions) {
  ranks <- list(n = sum(counts), ties_x = unname(rowSums(counts)), ties_y = unname(colSums(counts)))
  is_closed_form <- !is.null(functions[[1]]$integral) && !is.null(functions[[2]]$integral)
  scores <- linear_scores(
    interval_scores(functions[[1]], ranks$ties_x), interval_scores(functions[[2]], ranks$ties_y),
    unit = 1 / sqrt(ranks$n), precision = if (is_closed_form) 1e-14 else 1e-11
  )
  new_design(scores, ranks)
}

# The log probability of the table given its margins. It is lowered a little to allow for rounding,
# as the terms can be far larger than their sum.
log_table_chance <- function(counts) {
  all_orders <- lfactorial(sum(counts))
  sum(lfactorial(c(rowSums(counts), colSums(counts)))) - sum(lfactorial(counts)) -
    all_orders * (1 + 1e-14)
}

randomized_test <- function(design, observed, alpha, alternative, engine) {
  unit <- design$scores$unit
  critical <- critical_table(
    null_law(design, observed, engine), alpha, alternative, unit, engine$threads
  )
  past <- alternative_sides(alternative) * (observed$value - critical$boundary / unit)
  reject <- ifelse(abs(past) <= observed$tolerance, critical$probability, past > 0)
  list(alpha = alpha, critical = critical, reject = min(sum(reject), 1))
}

kind_table <- function(result) {
  lines <- function(result, digits) {
    test <- result[["randomized"]]
    if (is.null(test)) return(NULL)
    sprintf(
      "the randomised test at level %s rejects with probability %s",
      format(test$alpha), format(test$reject, digits = max(1, digits - 3))
    )
  }
  new_kind(plot_table, lines, advice = run_again)
}
