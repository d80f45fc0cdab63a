#' Agreement among several rankings
#'
#' Do several judges rank the same items alike? This gives one coefficient and one test for all the
#' judges together. It also shows how well each agrees with the others, and gives their consensus
#' ranking.
#'
#' Each of the \eqn{b} rankings gives each of the \eqn{n} items a score for its rank. The scores are
#' centred, and tied items share their mean score. The coefficient is the sum of the squared item
#' totals, divided by \eqn{b} times the sum of all the squared scores. It is 1 if all the rankings
#' are the same, and averages \eqn{1 / b} if they are independent. With ranks as scores it is
#' Kendall's \eqn{W}, corrected for ties. With the default Savage scores it is Iman and Conover's
#' top-down \eqn{C_T}.
#'
#' The test is one-sided. Its statistic is \eqn{b (n - 1)} times the coefficient, which
#' `distribution = "asymptotic"` refers to chi-squared on \eqn{n - 1} degrees of freedom. `"auto"`
#' is exact if that takes about a second or less, and otherwise Monte Carlo. For a p-value too small
#' for that, it goes on by importance sampling, unless you set `nsim`. [wranktest-p-values]
#' describes these methods and their limits.
#'
#' @section Judges and the consensus:
#' Each judge's `estimate` is the correlation of that judge's scores with the sum of the others'.
#' Its p-value is one-sided, and comes from permuting that judge's scores alone (Legendre 2005). A
#' large p-value marks a judge who may not share the others' view. For Kendall's \eqn{W} without
#' ties this is the test of vegan's `kendall.post()`, though vegan's estimate is a mean over pairs
#' of judges. The judges' tests ignore `distribution` and `nsim`, and leave R's seed alone.
#'
#' The consensus ranks the items by their mean centred score. [wtest_items()] finds the items on
#' which the judges differ.
#'
#' @section Long ratings:
#' `score ~ item | judge` reads a row for each rating, as [stats::friedman.test()] does. A repeated
#' rating is an error. An item that some judge has not rated is dropped, with a warning of class
#' `wtest_missing_rating`. Both name the item and the judge. With a column for each judge such
#' items are dropped too, with that warning if they are half of the items or more.
#'
#' @inheritParams wtest
#' @param x Matrix, data frame or Matrix, with the items in its rows and a ranking in each column.
#'   If the judges are in the rows, give `t(x)`. Or a formula and its data: `score ~ item | judge`
#'   for a row for each rating, or `~ a + b + c` for a column for each judge.
#' @param adjust String. One of [stats::p.adjust.methods], for the judges' p-values.
#' @param method A statistic with one set of scores for both variables, such as [wr_topdown()],
#'   [wr_geometric()] or [wr_scores()], or its name as a string. `"spearman"` and `"kendall"` both
#'   give Kendall's \eqn{W}.
#' @param top String. `"largest"` if large values are the top, or `"smallest"`. It may be named by
#'   columns, as in `c(error = "smallest")`.
#' @param distribution String: `"auto"`, `"exact"`, `"montecarlo"`, `"asymptotic"`,
#'   `"multilevel"` or `"importance"`.
#' @param ... Must be empty.
#' @return A result like that of [wtest()], with the number of rankings in `n.rankings`. `judges` is
#'   a data frame of `judge`, `estimate`, `p.value`, `p.adjusted` and `p.bound`, and `consensus` one
#'   of `item`, `score` and `rank`, best first.
#' @references Iman, R. L. and Conover, W. J. (1987). A measure of top-down correlation.
#'   *Technometrics*, 29, 351-357.
#'
#'   Legendre, P. (2005). Species associations: the Kendall coefficient of concordance revisited.
#'   *Journal of Agricultural, Biological, and Environmental Statistics*, 10, 226-245.
#' @examples
#' # Do three crime rates pick out the same states?
#' set.seed(1)
#' wtest_concordance(USArrests[c("Murder", "Assault", "Rape")])
#'
#' # Kendall's W
#' wtest_concordance(USJudgeRatings[1:5, c("INTG", "DMNR", "DILG")], "kendall")
#'
#' # Do the eight rows of an orchard agree on which sprays repel bees the least?
#' result <- OrchardSprays |> wtest_concordance(decrease ~ treatment | rowpos)
#' result$judges
#' result$consensus
#' @export
wtest_concordance <- function(x, method = "topdown", top = "largest",
                              distribution = c("auto", "exact", "montecarlo", "asymptotic",
                                               "multilevel", "importance"),
                              nsim = NULL, na.action = na.omit, threads = NULL, ...,
                              digits = Inf, data, subset, id = NULL, adjust = "holm") {
  input <- test_input()
  check_no_dots(...)
  method <- as_statistic(method %||% "topdown")
  adjust <- check_choice(adjust, stats::p.adjust.methods, "adjust")
  title <- if (method$name == "kendall") "Kendall's W" else test_title(method)
  if (method$name == "kendall") method <- wr_spearman()
  distribution <- check_choice(
    distribution %||% "auto",
    c("auto", "exact", "montecarlo", "asymptotic", "multilevel", "importance"), "distribution"
  )
  engine <- check_engine(distribution, nsim, threads)
  sample <- read_sample(input, judges_shape(input), list(method))
  data_name <- sample$name %||%
    if (sample$has_formula) show_list(sample$own) else name_of(substitute(x))
  x <- if (sample$largest) sample$x else -sample$x
  n <- nrow(x)
  scores <- cpp_item_scores(single_scores(method, n), x, TRUE, engine$threads)
  b <- ncol(x)
  squares <- c(totals = sum(rowSums(scores)^2), scores = sum(scores^2))
  estimate <- min(squares[["totals"]] / (b * squares[["scores"]]), 1)
  p <- if (sum(colSums(scores != 0) > 0) < 2) {
    warn(
      "Fewer than 2 columns of `x` vary among the complete rows,
      so the estimate and the p-value are NA."
    )
    estimate <- NA_real_
    no_p_values(distribution)
  } else {
    concordance_p_values(scores, squares, engine)
  }
  symbol <- switch(method$name, spearman = "W", topdown = "C_T", "C")
  result <- new_result(
    sprintf("Concordance of %d rankings: %s", b, title),
    stats::setNames(estimate, symbol),
    c("chi-squared" = b * (n - 1) * estimate), p, "greater", data_name, n,
    sample$dropped, shown_top(sample$top),
    details = list(
      kind = "rankings", values = x, totals = rowSums(scores),
      items = if (is.character(sample$items)) c(sample$items), method = method,
      rows = if (!is.character(sample$items)) sample$items %||% seq_len(n)
    ),
    parameter = c(df = n - 1), null_value = stats::setNames(1 / b, symbol)
  )
  result$n.rankings <- b
  result$judges <- judge_table(scores, judge_names(x), adjust, engine$threads)
  result$consensus <- consensus_table(result$details)
  result
}

judges_shape <- function(input) {
  usage <- "Give `x`, with a column for each judge, or a formula and its data."
  if (length(input$formula) < 3 && !has_blocks(input)) {
    return(new_shape(
      list(x = read_columns), usage, table_terms, prepare = check_several_columns, noun = "judge"
    ))
  }
  new_shape(
    list(x = read_column, item = read_rating_labels), usage, rating_terms, block = "judge",
    prepare = spread_ratings, complete = "x", check_missing = warn_missing_ratings, noun = "judge"
  )
}

kind_rankings <- function(result) {
  new_kind(
    plot_rankings, describe_judges, list(judges = least_first(result[["judges"]])),
    "each judge against the others, from the lowest estimate", judged_items, "method",
    advice = ", but wtest_matrix() with conf.int = TRUE gives one for each pair of judges"
  )
}

single_scores <- function(method, n) {
  scores <- scores_for(method, n)
  if (scores$form != "linear" || length(scores$a) != 1 || !scores$symmetric) {
    abort(
      "`method` must give every ranking the same scores, as \"topdown\",
      \"spearman\" and wr_scores(a) do; %s does not.",
      format(method)
    )
  }
  # Either sign gives the same concordance, and this one puts the consensus the right way up.
  by_rank <- scores$a[[1]]
  if (by_rank[1] < by_rank[n]) -by_rank else by_rank
}

concordance_p_values <- function(scores, squares, engine) {
  engine$alternative <- "greater"
  sorted <- apply(scores, 2, sort, decreasing = TRUE)
  # Sorting the columns by their scores makes a simulated p-value independent of their given order.
  sorted <- sorted[, order(colSums(sorted^2), colSums(sorted * sqrt(seq_len(nrow(sorted)))))]
  value <- (squares[["totals"]] - squares[["scores"]]) / 2
  p <- cpp_test_concordance(sorted, value, log_chance_of_rows(scores, sorted), engine)
  engine_p_values(p, limit = "chi-squared")
}

# The chance that shuffling each column gives these rows, in any order.
log_chance_of_rows <- function(scores, sorted) {
  n <- as.double(nrow(scores))
  log_orders <- function(sizes) lfactorial(n) - sum(lfactorial(sizes[sizes > 1]))
  by_column <- apply(sorted, 2, function(column) log_orders(rle(column)$lengths))
  cells <- if (max(by_column) < lfactorial(n)) rep(1, n)
  for (j in seq_len(ncol(scores))) {
    if (!anyDuplicated(cells)) break
    cells <- cells * n + match(scores[, j], scores[, j])
    cells <- match(cells, cells)
  }
  log_orders(tabulate(cells %||% 1)) - sum(by_column)
}
