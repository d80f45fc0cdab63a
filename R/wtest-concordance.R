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
#' @section Missing ratings:
#' | `incomplete` | what is used |
#' | --- | --- |
#' | `"drop.items"` | the items that every judge rated |
#' | `"drop.judges"` | the judges who rated every item |
#' | `"keep"` | every rating |
#'
#' Dropping gives a warning of class `wtest_missing_rating` if it loses half or more, or for long
#' ratings any at all. Under the last two, a judge with fewer than two ratings, or an item with
#' none, is left out and counted.
#'
#' With `"keep"`, each judge ranks only the items that this judge rated. The scores for that number
#' of items are centred, and scaled to the standard deviation of those for all \eqn{n}. A vector of
#' \eqn{n} scores, as in [wr_scores()], gives each rank its mean score among so many items drawn at
#' random.
#'
#' * The consensus is the item effects in a least-squares fit of the scores on the judges and the
#'   items. So an item gets credit for having been ranked among strong ones.
#' * The coefficient is the share of the squared scores that this fit explains. Its `null.value` is
#'   its mean if the judges are independent, or with ties nearly so. That rises as ratings go
#'   missing, so read the coefficient against it.
#' * The test permutes each judge's scores among that judge's items. For ranks its statistic is that
#'   of Skillings and Mack (1981), in which a judge counts by the square root of the number of items
#'   rated. It is corrected for ties, as Friedman's is. The Skillings.Mack package makes no such
#'   correction, so with ties its statistic is smaller.
#'
#' With nothing missing, these are the coefficient and the test above. The test holds whichever
#' items a judge was given, but not if a rating is missing because it would have been low.
#'
#' If the judges fall into groups that share no item, the test still holds, but the consensus means
#' nothing across the groups. A warning of class `wtest_unlinked` says so.
#'
#' There can be any number of items or of judges, but not of both. The smaller number must be at
#' most 5,000, and at most 2e10 when multiplied by the number of ratings. A tiny p-value may be only
#' an upper bound: near perfect agreement, with many hundreds of judges for each item, past 100,000
#' ratings, or if the items are linked only through a long chain of judges.
#'
#' @section Intervals:
#' `conf.int = TRUE` gives a two-sided interval for the mean coefficient of a study like this one,
#' by the bootstrap in [wranktest-intervals]. With `resample = "judges"` that study has other judges
#' of the same items, such as further runs of a model. With `"items"` it has other items and the
#' same judges.
#'
#' A judge who is drawn twice agrees with the copy, so a resample has a higher coefficient by chance
#' than the data do. Each is corrected for that. If it lies 40% of the way from its own chance level
#' to 1, it counts as 40% of the way from the data's chance level to 1.
#'
#' The consensus gains `rank.low` and `rank.high`. They are for the ranks that the items would have
#' in the consensus of a great many such judges, and with probability `conf.level` all are right at
#' once. They always come from resampling the judges, in three steps.
#'
#' 1. Each item's consensus score gets a standard error. A few judges may agree on an item by luck,
#'    so one imaginary rating, with the mean squared residual, is added to its variance.
#' 2. Each score gets an interval of \eqn{c} standard errors either way. \eqn{c} is the least number
#'    such that, in the share `conf.level` of the resamples, no two intervals are apart in the wrong
#'    order. It is then widened to Student's t for the item's number of ratings.
#' 3. An item ranks behind those whose intervals lie wholly above its own, and ahead of those whose
#'    intervals lie wholly below.
#'
#' @section Judges and the consensus:
#' Each judge's `estimate` is the correlation of that judge's scores with the mean of the others'.
#' Its p-value is one-sided, and comes from permuting that judge's scores alone (Legendre 2005). A
#' large p-value marks a judge who may not share the others' view. The judges' tests ignore
#' `distribution` and `nsim`.
#'
#' The printout names the judge who agrees least. With missing ratings, judges are compared by their
#' z statistics, as a judge of very few items can have a low estimate by luck.
#'
#' The consensus ranks the items by their mean centred score. [wtest_items()] finds the items on
#' which the judges differ.
#'
#' @section Long ratings:
#' `score ~ item | judge` reads a row for each rating, as [stats::friedman.test()] does. A repeated
#' rating is an error, which names the item and the judge. A rating is missing if it is `NA` or has
#' no row.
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
#' @param distribution String: `"auto"`, `"exact"`, `"montecarlo"`, `"asymptotic"` or
#'   `"importance"`, for which `"multilevel"` is another name.
#' @param ... Must be empty.
#' @param incomplete String: `"drop.items"`, `"drop.judges"` or `"keep"`. What to do if some judge
#'   has not rated some item. The last two take the place of `na.action`.
#' @param conf.int Logical. Add an interval for the coefficient, and rank intervals for the
#'   consensus?
#' @param conf.level Number above 0 and below 1. The level of both.
#' @param resample String, `"judges"` or `"items"`. Which of them are a sample of others. The first
#'   needs 3 judges or more.
#' @return A result like that of [wtest()], whose `n` and `n.dropped` count items. It also has:
#' \describe{
#'   \item{`n.rankings`, `n.rankings.dropped`}{The judges who were used, and those left out.}
#'   \item{`judges`}{A data frame of `judge`, `estimate`, `p.value`, `p.adjusted` and `p.bound`.}
#'   \item{`consensus`}{A data frame of `item`, `score` and `rank`, best first, with any `rank.low`
#'     and `rank.high`. If the judges fall into groups, it has each item's `group`.}
#' }
#' With missing ratings, both tables have the number of ratings in `n`.
#' @references Iman, R. L. and Conover, W. J. (1987). A measure of top-down correlation.
#'   *Technometrics*, 29, 351-357.
#'
#'   Legendre, P. (2005). Species associations: the Kendall coefficient of concordance revisited.
#'   *Journal of Agricultural, Biological, and Environmental Statistics*, 10, 226-245.
#'
#'   Skillings, J. H. and Mack, G. A. (1981). On the use of a Friedman-type statistic in balanced
#'   and unbalanced block designs. *Technometrics*, 23, 171-177.
#' @examples
#' # Do three crime rates pick out the same states?
#' wtest_concordance(USArrests[c("Murder", "Assault", "Rape")])
#'
#' # Kendall's W
#' wtest_concordance(USJudgeRatings[1:5, c("INTG", "DMNR", "DILG")], "kendall")
#'
#' # Do the eight rows of an orchard agree on which sprays repel bees the least?
#' result <- OrchardSprays |> wtest_concordance(decrease ~ treatment | rowpos)
#' result$judges
#' result$consensus
#'
#' # The same with every fifth rating lost, and with intervals
#' some <- OrchardSprays[-seq(1, 64, 5), ]
#' result <- wtest_concordance(
#'   decrease ~ treatment | rowpos, some, incomplete = "keep", conf.int = TRUE
#' )
#' result
#' plot(result)
#' @export
wtest_concordance <- function(x, method = "topdown", top = "largest",
                              distribution = c("auto", "exact", "montecarlo", "asymptotic",
                                               "multilevel", "importance"),
                              nsim = NULL, na.action = na.omit, threads = NULL, ...,
                              digits = Inf, data, subset, id = NULL, adjust = "holm",
                              incomplete = c("drop.items", "drop.judges", "keep"),
                              conf.int = FALSE, conf.level = 0.95,
                              resample = c("judges", "items"), nboot = NULL) {
  input <- test_input()
  check_no_dots(...)
  method <- as_statistic(method %||% "topdown")
  adjust <- check_choice(adjust, stats::p.adjust.methods, "adjust")
  incomplete <- check_choice(incomplete, c("drop.items", "drop.judges", "keep"), "incomplete")
  resample <- check_choice(resample, c("judges", "items"), "resample")
  title <- if (method$name == "kendall") "Kendall's W" else test_title(method)
  if (method$name == "kendall") method <- wr_spearman()
  distribution <- check_choice(
    distribution %||% "auto",
    c("auto", "exact", "montecarlo", "asymptotic", "multilevel", "importance"), "distribution"
  )
  engine <- check_engine(distribution, nsim, threads)
  asked <- check_interval(conf.level, "two.sided", nboot, "bootstrap", NULL, engine$threads)
  conf.int <- check_flag(conf.int, "conf.int")
  sample <- read_judges(input, method, incomplete)
  data_name <- sample$name %||%
    if (sample$has_formula) show_list(sample$own) else name_of(substitute(x))
  if (conf.int) check_resampled_judges(sample$ratings, resample)
  ratings <- with_scores(sample$ratings, method, engine$threads)
  fit <- fit_ratings(ratings)
  test <- concordance_test(ratings, fit, engine)
  intervals <- if (conf.int) concordance_intervals(ratings, fit, asked, resample)

  count <- length(ratings$sizes)
  symbol <- switch(method$name, spearman = "W", topdown = "C_T", "C")
  result <- new_result(
    sprintf("Concordance of %d rankings: %s", count, title), stats::setNames(fit$estimate, symbol),
    c("chi-squared" = test$statistic), test$p, "greater", data_name, ratings$n, sample$dropped,
    shown_top(sample$top), kept_ratings(sample$ratings, fit$consensus * count, method),
    parameter = c(df = test$df), null_value = stats::setNames(fit$chance, symbol),
    n.rankings = count, judges = judge_table(ratings, adjust, engine$threads),
    consensus = consensus_table(ratings, fit, intervals$ranges),
    n.rankings.dropped = sample$dropped_judges
  )
  if (!conf.int) return(result)
  warn_about_intervals(intervals$found)
  result$resample <- resample
  store_interval(result, intervals$found, asked$level)
}

# A result's `details`. Complete ratings are kept as a table. `totals` are the items' total scores,
# as they would be if every judge had rated every item.
kept_ratings <- function(ratings, totals, method) {
  details <- list(kind = "rankings", totals = totals, method = method)
  if (!is_complete(ratings)) return(c(details, list(ratings = ratings)))
  details$values <- rating_table(ratings, ratings$values)
  details[[if (is.character(ratings$labels)) "items" else "rows"]] <- ratings$labels
  details
}

stored_ratings <- function(details) {
  details[["ratings"]] %||% table_ratings(
    details$values, details[["items"]] %||% details[["rows"]] %||% seq_len(nrow(details$values))
  )
}

kind_rankings <- function(result) {
  new_kind(
    plot_rankings, describe_judges, list(judges = least_first(result[["judges"]])),
    "each judge against the others, from the lowest estimate", judged_items, "method",
    advice = run_again, interval_sides = "two.sided"
  )
}
