#' Test whether two rankings agree
#'
#' Do the items that are high in `x` tend to be high in `y` too? `wtest()` gives a rank correlation,
#' and a p-value for the hypothesis that the two are independent. By default, agreement at the top
#' counts for more than agreement further down. Ties are allowed for.
#'
#' @section Choosing a statistic:
#' `method` takes these strings. Each stands for a function, whose page has the definition. Call
#' that function to change a setting, as in `method = wr_geometric(0.8)`.
#'
#' To stress the top, with a weight that fades further down:
#'
#' * `"topdown"`, [wr_topdown()]: the default. Choose it if you have no particular depth in mind.
#' * `"geometric"`, [wr_geometric()]: if only the first 10 or so places matter, however many items
#'   there are. The depth can be set.
#' * `"blest"`, [wr_blest()]: for only a mild stress on the top.
#' * `"vigna"`, [wr_vigna()]: for a top-weighted Kendall's tau, on long rankings with many ties.
#' * `"ap"`, [wr_ap()]: if x is a reference and y is judged against it, as search results are.
#' * `"rbo"`, [wr_rbo()]: for the overlap of the two tops, above all if the rankings are lists with
#'   different items. It is the default of [wtest_lists()].
#'
#' To use only the top of x, which is its best fifth unless you set the cut:
#'
#' * `"weighted_spearman"`, [wr_weighted_spearman()]: to ask whether those items are high in y.
#' * `"weighted_kendall"`, [wr_weighted_kendall()]: to ask whether y puts them in the same order.
#' * `"weighted_topdown"`, [wr_weighted_topdown()]: if it matters most that none of them is very low
#'   in y.
#'
#' To treat the top and the bottom alike:
#'
#' * `"spearman"`, [wr_spearman()]: for the usual rank correlation, in which all places count alike.
#' * `"kendall"`, [wr_kendall()]: for a coefficient that counts the pairs of items in the same
#'   order.
#' * `"normal"`, [wr_normal()]: for the most power on roughly normal data. It stresses both ends.
#' * `"both_ends"`, [wr_both_ends()]: for signed lists, such as genes that go up or down, in which
#'   both ends matter and the middle does not.
#'
#' Two more need an argument, so a string will not do: [wr_scores()] takes your own scores, and
#' [wr_lmp()] finds the best scores for a model.
#'
#' Choose before you see the data. To try several and keep a valid p-value, use [wtest_adaptive()].
#'
#' @section Choosing a distribution:
#' `distribution` says how the p-value is found. The default suits nearly every use.
#'
#' * `"auto"`: the default. It is exact if that is quick, and otherwise uses an approximation that
#'   is safe for your data, or a simulation.
#' * `"exact"`: if you need an exact p-value, and will wait up to about a minute for it.
#' * `"saddlepoint"`: for a quick and close approximation that uses no random numbers. It warns if
#'   it is unsafe for your data.
#' * `"montecarlo"`: for a plain permutation test with `nsim` replicates. It cannot give a p-value
#'   below `1 / (nsim + 1)`.
#' * `"asymptotic"`: to reproduce the normal approximation of a textbook or another program. It is
#'   unsafe for most top-weighted statistics, and then warns.
#' * `"importance"`: to simulate a very small p-value quickly, by importance sampling.
#' * `"multilevel"`: another name for `"importance"`.
#'
#' [wranktest-p-values] tells how each works, how `"auto"` chooses and how accurate it is.
#'
#' @section Blocks:
#' Use blocks if items should be compared only within groups, such as queries or sites. With
#' `y ~ x | block` or `block`, items are ranked and permuted within each block, so differences
#' between blocks play no part. The estimate is the weighted mean of the blocks' coefficients.
#'
#' A block that is too small or constant has no coefficient, and is left out. There is a warning if
#' a block is too small for the statistic's cut, such as the top `m = 10`, and if half of the items
#' are lost. That happens when a measurement, such as weight, is given as the block and not as one
#' of the `covariates`.
#'
#' `resample` says what the interval and the p-value are about, and the printout says which was
#' used.
#'
#' * `"items"`: these very blocks. The items are resampled within each.
#' * `"blocks"`: a population of blocks, as when the queries of a benchmark stand for other queries.
#'   This is what most benchmarks mean. Whole blocks are resampled. The p-value is then for the
#'   hypothesis that their mean coefficient is `null.value`, or by default that of independent
#'   rankings. The test of independence within the blocks is kept as `p.independence`.
#'
#' A block of fewer than 9 items is too small to resample well. If there are five or more such
#' blocks, they are resampled whole under `"items"` too.
#'
#' @section Clusters, weights and covariates:
#' Give `cluster` if rows are related, as the visits of one patient are, and `average.by` to make
#' one item of several rows. Give `weights` if items were sampled with unequal chances, and
#' `covariates` to adjust for something such as age. They combine with each other and with blocks.
#' [wranktest-studies] explains each.
#'
#' @section Confidence intervals:
#' A top-weighted coefficient changes with the number of items. So an interval is for the mean of
#' the estimate over samples of the same size as yours. It does not assume independence, and it is
#' one-sided if the test is.
#'
#' The default is a bootstrap, made to suit ranks and small samples, so it follows [set.seed()].
#' Kendall's tau and very large data get a formula instead, which needs no resampling. `conf.method`
#' chooses the rule, and [wranktest-intervals] defines each.
#'
#' No interval can allow for a kind of item that the sample lacks. If one item in ten is a gross
#' error, a sample of 20 may well have none, and its interval is then too high. A warning of class
#' `wtest_coverage` names the risks that can be seen in the data: there are very few items, nearly
#' all are tied, or the statistic rests on a few top places and hardly an item is there in both.
#' `vignette("accuracy", "wranktest")` has the measured coverage.
#'
#' @section Testing a stated value:
#' To show that agreement exceeds 0.8, give `null.value = 0.8` and `alternative = "greater"`. The
#' p-value is then the level at which the interval just reaches that value, so the two always agree.
#' From the bootstrap it is at least `1 / (nboot + 1)`, or twice that if two-sided.
#'
#' `null.value = 0` tests that the coefficient is 0. That claims less than independence, as rankings
#' can be dependent and yet have a coefficient of 0. `distribution` and `nsim` apply only to the
#' test of independence, which is kept as `p.independence`.
#'
#' @param x,y Vectors of the same length: numbers, logicals, dates, times or ordered factors.
#'   One-column matrices and data frames, `integer64` and labelled columns will do. Infinite values
#'   are ranked like any others. At most 2^31 - 1 pairs. They are paired by position; see
#'   [wranktest-input]. Or `x` is a data frame and a formula follows, as in `data |> wtest(y ~ x)`.
#' @param method The statistic: a string such as `"topdown"` or `"kendall"`, or the result of a
#'   `wr_*()` function such as [wr_geometric()]. [wtest()] lists them all. The case of a string does
#'   not matter, and `"kendall"` and `"spearman"` may be abbreviated.
#' @param alternative String. `"greater"` is agreement, `"less"` is disagreement and `"two.sided"`
#'   is either.
#' @param top String. `"largest"` if large values are the top, as for scores, or `"smallest"`, as
#'   for ranks where 1 is best. Give two strings if x and y differ, or name the columns that are
#'   `"smallest"`, as in `c(error = "smallest")`.
#' @param distribution String. How the p-value is found. [wtest()] lists the choices, and
#'   [wranktest-p-values] explains them.
#' @param nsim Integer or `NULL`. The number of Monte Carlo replicates. `NULL` is up to 100,000, and
#'   lets `"auto"` turn to another method if the p-value is too small for those to measure.
#' @param conf.int Logical. Add a confidence interval for the estimate?
#' @param conf.level Number above 0 and below 1. The level of that interval.
#' @param na.action Function, or its name. It is given a data frame of the variables, and what it
#'   returns is used. By default incomplete items are dropped before ranking, and counted in the
#'   result. A formula follows `options(na.action)`.
#' @param threads Integer. The number of threads, by default `getOption("wranktest.threads", 2)`.
#'   No result depends on it.
#' @param nboot Integer, from 100 to 1e7. The number of bootstrap resamples. `NULL` is 2000, or
#'   fewer past 50,000 items.
#' @param conf.method String. The rule for an interval: `"auto"`, `"influence"`, `"bootstrap"` or
#'   `"percentile"`; see [wranktest-intervals].
#' @param null.value Number inside the range of the coefficient, or `NULL` to test independence. A
#'   value to test the coefficient against; see [wtest()]. It implies `conf.int = TRUE`.
#' @param variance String, for the asymptotic test. `"exact"` is the variance over all permutations.
#'   `"limit"` is the large-sample formula that Shieh, Bai and Tsai use, which ignores ties. It is
#'   for [wr_weighted_spearman()] and [wr_weighted_topdown()] with a cut, where `m` counts as
#'   `p = m / n`, and it implies `distribution = "asymptotic"`.
#' @param digits Integer from 1 to 22, or `Inf`. Numbers are rounded to this many significant digits
#'   before ranking, so that `digits = 10` ties `0.1 + 0.2` with `0.3`.
#' @param exact `NULL` or logical, as in [stats::cor.test()]. `FALSE` is
#'   `distribution = "asymptotic"`. `TRUE` is `"exact"`, or `"auto"` with a warning if that is out
#'   of reach.
#' @param continuity Logical, as in [stats::cor.test()]. It must be `FALSE`.
#' @param block `NULL`, or a vector with the block of each item. A list or data frame of such
#'   vectors gives their interaction.
#' @param block.weights String. `"size"` weighs a block of \eqn{n} items by \eqn{n - 1}, and
#'   `"equal"` weighs all alike.
#' @param resample String. With blocks, `"items"` takes them as fixed, and `"blocks"` as a sample
#'   from a population of blocks; see the section on blocks in [wtest()]. There, `"blocks"` implies
#'   `conf.int = TRUE`.
#' @param cluster `NULL`, a column of the data or a vector: the cluster of each row. Whole clusters
#'   are then resampled, for the p-value too. It implies `conf.int = TRUE`; see [wranktest-studies].
#' @param weights `NULL`, a column of the data or a numeric vector: the sampling weight of each row,
#'   finite and not negative. These are not counts. In a test they imply `conf.int = TRUE`; see
#'   [wranktest-studies].
#' @param average.by `NULL`, a column of the data or a vector, or a list of several. The rows that
#'   share its value become one item, by their mean.
#' @param covariates `NULL`, a one-sided formula such as `~ age + sex`, or a vector, matrix or data
#'   frame: what to adjust for. See [wranktest-studies].
#' @param covariate.model String. `"probit"` allows for curved effects and for ties. `"linear"` is
#'   the usual partial correlation.
#' @param formula Formula of the form `~ x + y` or `y ~ x`. Blocks follow a bar, as in
#'   `y ~ x | site + year`.
#' @param data Data frame, matrix, list or environment with the variables of a formula. It may also
#'   come second without a name, or first, as in a pipe; see [wranktest-input].
#' @param reference String or `NULL`. For a statistic that is not symmetric, such as [wr_ap()], the
#'   variable that the other is judged against: its name, `"x"` or `"y"`. It takes the place of x.
#'   By default it is x, which in `y ~ x` is on the right.
#' @param id String or `NULL`. The column of a data frame that labels its rows, for plots and for
#'   [wtest_items()]. A lone text column with no repeats is taken as that, with a message.
#' @param subset Logical vector, row numbers or row names. The rows to use. It may name columns of
#'   the data, as in `subset = year > 2000`.
#' @param ... For a formula, the arguments of the default method. Any other is an error.
#'
#' @return A list of class `c("wtest", "htest")`, which [plot()][plot.wtest] draws and
#'   `broom::tidy()` makes into one row:
#' \describe{
#'   \item{`estimate`}{The coefficient. It is `NA`, with a warning, if a variable is constant.}
#'   \item{`statistic`}{The test statistic as its authors define it, such as `K` or `T_s`. If they
#'     define none, the standardised `z`. For a stated value, the estimate's distance from it in
#'     standard errors.}
#'   \item{`p.value`, `log.p`}{The p-value and its natural logarithm, which stays finite when the
#'     p-value underflows.}
#'   \item{`z`}{How many standard deviations the statistic is from its mean under independence. It
#'     is `NA` where the variance has no closed form, as for Vigna's tau with ties, and with
#'     clusters, weights or covariates.}
#'   \item{`distribution`}{The method that gave the p-value, or `"bound"`.}
#'   \item{`mc.se`, `log.p.se`}{The standard errors of a simulated p-value and of its logarithm;
#'     otherwise `NA`. For an approximation that may be off by more than 10%, `log.p.se` estimates
#'     its error.}
#'   \item{`nsim`}{The number of Monte Carlo replicates, or `NA`.}
#'   \item{`p.bound`}{`TRUE` if the p-value is only an upper bound, or if no Monte Carlo replicate
#'     was as extreme as the data.}
#'   \item{`blocks`, `n.blocks`, `n.blocks.dropped`}{With blocks: a data frame of `block`, `n` and
#'     `estimate`, and the numbers of blocks used and left out. With an interval, `resample` too.}
#'   \item{`n`, `n.dropped`}{The numbers of items used and dropped.}
#'   \item{`conf.int`, `stderr`, `conf.method`}{If an interval was asked for: its limits, the
#'     standard error of the estimate, and the rule that gave them.}
#'   \item{`p.independence`}{With `null.value` or `resample = "blocks"`: the p-value of the test of
#'     independence. It is `NA` with `cluster` or `weights`, which rule that test out.}
#'   \item{`study`}{With any of `cluster`, `weights`, `average.by` and `covariates`: a list of their
#'     names. They add `n.clusters`, the effective number of items `n.effective`, the number of rows
#'     that were averaged `n.rows`, and the t test's `df`.}
#'   \item{`reference`}{The name of the reference, if the statistic is not symmetric.}
#'   \item{`top`, `parameter`, `null.value`, `alternative`, `method`, `data.name`}{What was tested.}
#' }
#' The fields `details` and `format` are for the package's own use.
#'
#' @seealso [wtest_items()] finds the items behind a result, and [wranktest-methods] makes tables of
#'   it. [wranktest-package] lists the statistics, and the tests for other forms of data.
#' @examples
#' # Do the states with the most assaults also have the most murders?
#' wtest(USArrests$Assault, USArrests$Murder)
#'
#' # Exact despite the ties
#' wtest(~ mpg + hp, mtcars, subset = am == 1, method = "kendall", conf.int = TRUE)
#'
#' # Is the agreement above 0.6?
#' set.seed(1)
#' wtest(disp ~ wt, mtcars, method = "spearman", null.value = 0.6, alternative = "greater")
#'
#' # Ranks, where 1 is best, and only the first five of A matter
#' wtest(B ~ A, maturi_rankings, method = wr_weighted_spearman(m = 5), top = "smallest")
#'
#' # Judge farming against fertility, and not the other way round
#' wtest(Fertility ~ Agriculture, swiss, method = "ap", reference = "Fertility")
#'
#' # Sepals are longer and wider together within each species, though not across them
#' wtest(Sepal.Width ~ Sepal.Length | Species, iris, method = "spearman")
#' @export
wtest <- function(x, ...) {
  is_piped <- !missing(x) && is.list(x) && inherits(x, "data.frame") && starts_with_formula(...)
  if (is_piped) wtest.formula(data = x, ...) else UseMethod("wtest")
}

#' @rdname wtest
#' @export
wtest.default <- function(x, y, method = "topdown", alternative = c("two.sided", "greater", "less"),
                          top = "largest",
                          distribution = c("auto", "exact", "saddlepoint", "montecarlo",
                                           "asymptotic", "multilevel", "importance"),
                          nsim = NULL, conf.int = FALSE, conf.level = 0.95, na.action = na.omit,
                          threads = NULL, ..., nboot = NULL, digits = Inf, exact = NULL,
                          continuity = FALSE, variance = c("exact", "limit"),
                          conf.method = c("auto", "influence", "bootstrap", "percentile"),
                          block = NULL, block.weights = c("size", "equal"),
                          resample = c("items", "blocks"), data, subset, id = NULL,
                          reference = NULL, null.value = NULL, cluster = NULL, weights = NULL,
                          average.by = NULL, covariates = NULL,
                          covariate.model = c("probit", "linear")) {
  # Looking for the other arguments would take a seventh of the time of a small wtest(x, y, method).
  has_only_pair <- all(nargs() + missing(method) == 3, !missing(x), !missing(y)) && is.numeric(y)
  input <- if (has_only_pair) {
    list(x = x, y = y, expressions = substitute(list(x = x, y = y)))
  } else {
    test_input()
  }
  method <- as_statistic(method)
  check_no_dots(...)
  engine <- check_engine(nsim = nsim, threads = threads)
  if (!missing(distribution)) engine$distribution <- check_distribution(distribution)
  engine$alternative <- if (missing(alternative)) "two.sided" else check_alternative(alternative)
  if (!missing(exact)) engine$distribution <- distribution_for_exact(exact, engine$distribution)
  if (!missing(continuity)) check_continuity(continuity)
  is_limit <- !missing(variance) && wants_limit_variance(variance, method, engine$distribution)
  if (is_limit) engine[c("distribution", "is_limit")] <- list("asymptotic", TRUE)
  blocking <- no_blocking
  if (any(has_blocks(input), !missing(block.weights), !missing(resample))) {
    blocking <- check_blocking(has_blocks(input), block.weights, resample, is_limit)
  }
  sample <- read_sample(input, blocked_pair_shape, list(method))
  has_study <- !is.null(sample$study)
  is_stated <- !is.null(null.value) || blocking$resample == "blocks" ||
    has_study && is_resampled(sample$study)
  conf.int <- if (missing(conf.int)) is_stated else check_flag(conf.int, "conf.int")
  has_interval <- conf.int || is_stated
  asked <- if (has_interval || !all(missing(conf.level), missing(nboot), missing(conf.method))) {
    check_interval(conf.level, engine$alternative, nboot, conf.method, null.value, engine$threads)
  }
  if (!any(has_study, has_interval)) return(test_sample(method, sample, blocking, engine, exact))
  test_with_panel(method, sample, blocking, engine, exact, if (has_interval) asked, conf.int)
}

# The test of independence.
test_sample <- function(method, sample, blocking, engine, exact) {
  test <- if (is.null(sample$block)) {
    function(engine) test_pairs(method, scores_for(method, length(sample$x)), sample, engine)
  } else {
    function(engine) test_blocks(method, sample, blocking$weights, engine)
  }
  result <- if (is.null(exact)) test(engine) else try_exact(engine, test, exact)
  if (is.null(engine$is_limit)) result else test_with_limit_variance(result)
}

# For a study, or if an interval or a stated test is `asked` for. Where whole blocks, clusters or
# weighted items are resampled, the stated value is by default that of independent rankings.
test_with_panel <- function(method, sample, blocking, engine, exact, asked, conf.int) {
  study <- sample$study
  check_study(study, blocking, engine)
  result <- if (has_null_distribution(study)) test_sample(method, sample, blocking, engine, exact)
  needs_panel <- is.null(result) || !is.null(asked)
  panel <- if (needs_panel) sample_panel(sample, method, blocking, engine$threads)
  result <- result %||% test_study(panel, sample, blocking$weights, engine$alternative)
  if (!is.null(asked)) {
    if (!is.null(sample$block)) result$resample <- blocking$resample
    is_stated <- blocking$resample == "blocks" || is_resampled(study)
    if (is_stated && !is.na(result$estimate)) asked$null <- asked$null %||% result$null.value[[1]]
    result <- with_interval(result, panel, asked, conf.int)
  }
  with_study_fields(result, study)
}

# Two variables, as most tests take them. The dots change its defaults.
pair_shape <- function(usage = "`y` is missing. Give two variables, or a formula and its data.",
                       ...) {
  new_shape(list(x = read_column, y = read_column), usage, pair_terms, unit = "pairs", ...)
}

# For y ~ x and ~ x + y.
pair_terms <- function(left, right) {
  terms <- c(right, left)
  if (length(terms) != 2 || length(left) > 1) {
    abort("`formula` must name two variables, as in ~ x + y or y ~ x, not %d.", length(terms))
  }
  list(x = terms[[1]], y = terms[[2]])
}

blocked_pair_shape <- pair_shape(
  "`y` is missing. Give two variables, or a formula and its data.
  For a table of counts, use wtest_grouped().",
  block = "block", check_missing = check_not_truncated
)

test_pairs <- function(method, scores, sample, engine) {
  test <- cpp_test_pairs(scores, sample$x, sample$y, sample$top == "largest", engine)
  result <- pairs_result(
    test_title(method), read_test(test, method, new_design(scores, test$ranks), engine), method,
    test$ranks, sample, engine$alternative, standardised(test$observed)
  )
  if (!scores$symmetric) result$reference <- sample$labels[1]
  result
}

# `test` is as read_test() gives it.
pairs_result <- function(title, test, method, ranks, sample, alternative, z) {
  new_result(
    title, test$estimate, test$statistic, test$p, alternative, sample_name(sample), ranks$n,
    sample$dropped, shown_top(sample$top),
    details = list(
      kind = "pairs", method = method, ranks = ranks, data = kept_items(sample),
      names = if (is.character(sample$items)) top_item_names(sample)
    ),
    null_value = test$null_value, z = z
  )
}

kind_pairs <- function(result) {
  if (!is.null(result[["candidates"]])) return(kind_adaptive(result))
  new_kind(plot_pairs, items = paired_items, keeps = "data", advice = run_again)
}
