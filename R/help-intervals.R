#' How confidence intervals are computed
#'
#' An interval shows how far the estimate might move in another sample of the same size. This page
#' has the rules behind `conf.method`. You do not need it to use the package, and
#' `vignette("accuracy", "wranktest")` has the measured coverage.
#'
#' @section The bootstrap:
#' `"percentile"` is the plain bootstrap of other programs. It draws \eqn{n} of the \eqn{n} items
#' with replacement, many times, and takes percentiles of the coefficients of those resamples. For
#' ranks that has three faults, and `"bootstrap"` mends each.
#'
#' 1. **An item that is drawn twice ties with itself**, which the data did not. So the copies of an
#'    untied item are put in a random order, one for x and another for y. Items that were tied in
#'    the data stay tied.
#' 2. **If the sample agrees perfectly, so does every resample**, and the interval has no width. So
#'    each draw has a small chance, \eqn{0.1 / (n + 0.1)}, of being a made-up item, called a *prior
#'    item*. That gets a random rank in x, and is tried at two ranks in y: a random one, and the
#'    same as in x (or the opposite one, if the resample's coefficient is negative). The resample
#'    then has two coefficients. The smaller counts towards the lower limit, and the larger towards
#'    the upper.
#' 3. **The resamples need not centre on the estimate.** Their bias \eqn{b} and variance \eqn{v} are
#'    measured without prior items and on Fisher's scale, `atanh(r * (1 - 1 / n))`. Both limits are
#'    moved to undo the share \eqn{b^2 / (b^2 + v / k)} of the bias, where \eqn{k} is the number of
#'    blocks, or 1. So a clear bias is removed, and one that may be noise is mostly left.
#'
#' If whole blocks or clusters are resampled, they may be few. The interval is then widened from
#' normal to Student's t quantiles. A made-up block or cluster has no ranks, so it moves the
#' coefficient instead, by \eqn{1 / (m - 1)} of its distance to the least possible value for the
#' lower limit, and to the greatest for the upper. Here \eqn{m} is the number of items in the block,
#' or the number of clusters.
#'
#' @section The influence formula:
#' `"influence"` draws no resamples. An item's *influence* is how much the estimate moves when that
#' item counts for a little more, and the spread of the influences gives a standard error. This rule
#' is offered for Kendall's tau, and for correlations of scores without a cut, such as Spearman's
#' and the top-down correlation. For whole blocks it is the t interval of their coefficients.
#'
#' @section The default:
#' `"auto"` is `"bootstrap"`, but for two cases that get `"influence"`.
#'
#' * Kendall's tau without blocks, for which that is the textbook interval, unless it has no width.
#' * Data so large that the two rules agree. It is not enough to have many items, as a few at the
#'   top may carry the estimate. So the *effective number* of items must be 2000 or more. That is 1
#'   over the sum of their squared shares of the variance: \eqn{n} if all have the same share, and 1
#'   if one item has it all.
#'
#' With clusters, weights or covariates, resampling is slow, so for large data fewer than 2000
#' resamples are drawn by default. The effective number then need only reach the number of
#' resamples.
#'
#' @seealso [wtest_compare()], [wtest_leaderboard()] and [wtest_concordance()] build on these rules.
#' @examples
#' # These rankings agree perfectly, but 12 items cannot show that they always would
#' set.seed(1)
#' confint(wtest(1:12 / 2, 1:12 / 3, "spearman", conf.int = TRUE))
#' confint(wtest(1:12 / 2, 1:12 / 3, "spearman", conf.int = TRUE, conf.method = "percentile"))
#' @name wranktest-intervals
NULL
