#' How p-values are computed
#'
#' Under independence, every way to pair the values of y with those of x is equally likely. A
#' p-value is the share of these permutations whose statistic is at least as extreme as that of the
#' data. The permutations keep the ties, so the p-value is conditional on them.
#'
#' There are usually too many permutations to list, and this page says what is done instead. You do
#' not need it to use the package. [wtest()] says when to choose each `distribution`, and
#' `vignette("accuracy", "wranktest")` has the measured accuracy and speed.
#'
#' @section Rules for every method:
#' * A tail includes the observed value. Values that differ only by rounding count as equal.
#' * A two-sided p-value is twice the smaller tail, capped at 1.
#' * The method is chosen by counting the steps that each would take, never by the clock, so a slow
#'   machine makes the same choice as a fast one. A billion steps take about a second.
#'
#' @section What the default aims for:
#' Down to 1e-20, the default p-value should be within about 10% of the truth. If it is simulated,
#' the standard error of its logarithm, `log.p.se`, should be at most 0.1. Below 1e-20 the aim is
#' only for `log.p`: to be within 1%, or 3% once the p-value underflows to 0.
#' `vignette("accuracy")` has the measured errors, and the cases that miss.
#'
#' No default test simulates for more than about ten seconds. Data too large for that get a larger
#' `log.p.se`, or only an upper bound, which has `p.bound = TRUE` and prints with `<`.
#'
#' The default depends on the data alone. Even if it simulates, the same call gives the same answer,
#' and leaves R's seed as it was. If you set `nsim`, or ask for `"montecarlo"` or `"importance"`,
#' the answer follows [set.seed()]. Neither depends on the number of threads. Another kind of
#' processor or compiler may round the last bit differently. A simulation can then take other draws,
#' and differ by about its standard error.
#'
#' A default tail is never less than the probability of the data themselves, which is \eqn{1 / n!}
#' without ties. A method that you ask for by name gives its own figure, even below that.
#'
#' @section How the default chooses:
#' `distribution = "auto"` has five stages. It tries each once, and stops at the first answer that
#' is accurate enough. If none is, it keeps the best. A result's `distribution` names the method.
#'
#' 1. **Exact**, if that takes fewer than 1.5 billion steps. Past 100 items the limit is 40 million,
#'    or 200 million if no approximation is safe. Perfect agreement or disagreement can often be
#'    counted directly, at any size.
#' 2. **A smooth approximation**: the saddlepoint, or the normal distribution where that is as good,
#'    perhaps corrected for skewness and kurtosis. It is not used if a few items decide the
#'    statistic, or if ties leave the statistic only a few values. For a tail below 0.0001, its
#'    estimated error must also be small.
#' 3. **Monte Carlo**, with 100,000 permutations if they are quick, and otherwise until about 400 of
#'    them are as extreme as the data (Besag and Clifford 1991). It gives up on a tail so small that
#'    the next stage is cheaper. If you set `nsim`, it draws just so many, and its p-value is final.
#' 4. **Importance sampling**, for a small p-value.
#' 5. **An upper bound**, if none of these can finish in a few seconds.
#'
#' @section Asking for a method:
#' `"exact"` accounts for every permutation. Its relative error is below 1e-9 in any tail, and
#' `log.p` holds even below the smallest number that R can store. Work past 100 billion steps (about
#' a minute) or 4 GB is refused at once. It reaches furthest for Kendall's tau, for evenly spaced
#' scores such as Spearman's, and where few items have a score or the ties are heavy. For
#' [wr_vigna()] and [wr_ap()] it stops at about 10 items.
#'
#' `"saddlepoint"` approximates the tail from the cumulant generating function of the statistic. Its
#' error grows near the least and the greatest possible value, and with the gaps between possible
#' values. It is not available for [wr_vigna()], or for [wr_weighted_kendall()] with unequal
#' weights. With blocks, it needs each block's null distribution. Where that can be neither computed
#' nor approximated, random permutations stand in for it, and the result has a `log.p.se`. A few
#' heavily tied blocks get their exact p-value instead.
#'
#' `"asymptotic"` is the normal distribution with the exact mean and variance given the ties, and no
#' continuity correction. It is unsafe for most top-weighted statistics, whose null distributions
#' are skewed. If you ask for either approximation where it is unsafe, you get it with a warning.
#'
#' `"montecarlo"` draws `nsim` random permutations. If `b` of them are as extreme as the data, the
#' tail is `(b + 1) / (nsim + 1)`. So it is never below `1 / (nsim + 1)`, and a result with `b = 0`
#' has `p.bound = TRUE`.
#'
#' `"importance"`, importance sampling, has no such floor, and does not use `nsim`. It draws
#' permutations that are about as extreme as the data. Each is weighted by its probability under
#' independence over its probability as drawn, so the estimate is unbiased. Below 1e-20, a few draws
#' may hold nearly all the weight, and their mean is then unreliable. In that case the p-value comes
#' from a normal distribution that is fitted to the draws and their log weights, and `log.p.se`
#' includes the error of that fit. `"multilevel"` is another name for this method.
#'
#' @section Upper bounds:
#' A result with `distribution = "bound"` says only that the true p-value is no larger. It may be
#' far smaller. The default reports the smaller of two such bounds.
#'
#' * A proven inequality: Chernoff's, through the results of McDiarmid (1989) or of Carlen, Lieb and
#'   Loss (2006), or else Cantelli's.
#' * What importance sampling found, if it was very imprecise or never drew a value as extreme as
#'   the data. The bound is its p-value for the most extreme value that it did reach, raised by six
#'   standard errors. That is very likely true, but not proven.
#'
#' @section Many tests at once:
#' [wtest_pairwise()] and [wtest_matrix()] have the same stages, but unless you give `distribution`
#' or `nsim`, they spend their effort where the p-value is small. Pairs of columns with the same
#' number of items and the same ties share one null distribution. All the pairs share a few seconds
#' of exact work, so a pair that [wtest()] tests exactly may get another method in a large table.
#'
#' A table of 300 pairs or more takes three short cuts. The normal distribution, corrected for
#' skewness and kurtosis, is used wherever it is within 4%. For two columns that are mostly zeros,
#' it may be applied to each possible number of rows in which neither is zero, and averaged. Both
#' are reported as `"asymptotic"`. And a pair skips the saddlepoint if Monte Carlo is cheaper.
#'
#' The simulations share one budget. It is about 10 seconds on two threads for up to 700 pairs, and
#' then grows with their number. Half is shared equally. The other half goes to the pairs that
#' needed more, and first to those whose p-value could lie on either side of a usual significance
#' level. A pair that still falls short has a larger `log.p.se` or an upper bound, and a message of
#' class `wtest_rationed` says how many did. Pass such a pair to [wtest()] for the full accuracy.
#'
#' With `nsim`, or `distribution = "montecarlo"`, every simulated null distribution has the full
#' number of permutations. Their least p-value, `1 / (nsim + 1)`, may be too large to stay
#' significant after the adjustment for many tests.
#'
#' @references Besag, J. and Clifford, P. (1991). Sequential Monte Carlo p-values. *Biometrika*, 78,
#'   301-304.
#' @seealso [wr_rbo()] and [wtest_concordance()] say what differs for lists and for several
#'   rankings. [wtest_null()] gives a whole null distribution.
#' @examples
#' # The result says which method "auto" chose
#' wtest(~ lightness + panel, tuna)$distribution
#'
#' # For these nine items the normal approximation is poor, and warns
#' set.seed(1)
#' wtest(~ lightness + panel, tuna, distribution = "exact")$p.value
#' wtest(~ lightness + panel, tuna, distribution = "montecarlo")$p.value
#' wtest(~ lightness + panel, tuna, distribution = "asymptotic")$p.value
#'
#' # The logarithm holds where the p-value underflows
#' wtest(1:500, 1:500, "kendall", "greater")$log.p
#' -lfactorial(500)
#' @name wranktest-p-values
NULL
