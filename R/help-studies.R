#' Clusters, weights, averages and covariates
#'
#' The plain test takes the items to be independent, equally likely to be sampled, and alike but for
#' x and y. These arguments are for studies in which they are not. `vignette("studies")` shows each
#' on real data, and `vignette("accuracy")` has their simulated error rates.
#'
#' | your data | give | the estimate | the p-value comes from |
#' | --- | --- | --- | --- |
#' | compare items only within groups | `block` | is a mean over the groups | permutations |
#' | have related rows, as of one patient | `cluster` | stays as it is | resampling |
#' | have several rows for each item | `average.by` | is that of the means | permutations |
#' | were sampled with unequal chances | `weights` | is for the population | resampling |
#' | share a cause, such as age | `covariates` | is for items alike in that | a t test |
#'
#' [wtest()], [wtest_pairwise()] and [wtest_matrix()] take them all, in any combination.
#' [wtest_compare()] and [wtest_leaderboard()] take all but `covariates`, and [wcor()] takes
#' `weights` and `covariates`.
#'
#' Each may name columns of the data, as in `cluster = id`, `cluster = ~ id` or `cluster = "id"`, or
#' be a vector with a value for each row. A column that is named so is not also taken as a ranking.
#' A row is dropped, and counted in `n.dropped`, if any of them is missing.
#'
#' @section Clusters:
#' Whole clusters are resampled, as [wranktest-intervals] says. The interval and the p-value come
#' from that, so `conf.int` is `TRUE` by default. The p-value is the level at which the interval
#' reaches `null.value`, or by default the coefficient of independent rankings. From the bootstrap
#' it is at least `2 / (nboot + 1)`; `conf.method = "influence"` has no such floor. Comparisons and
#' leaderboards shuffle the rankers a whole cluster at a time.
#'
#' A few large clusters hold less evidence than as many equal ones. Their *effective number* is 1
#' over the sum of their squared shares of the items, or of the weight. The interval uses Student's
#' t, with one degree of freedom less than that number.
#'
#' Clusters may lie within blocks, cross them or hold them. A block's weight in a resample follows
#' how much of it was drawn. If clusters lie within larger ones, give the largest.
#'
#' With about 20 clusters or fewer, intervals tend to be too wide. A warning of class
#' `wtest_few_units` says if there are fewer than 15, if their effective number is below 5, or if
#' one has over half of the weight.
#'
#' @section Averages:
#' `average.by` makes one item of all the complete rows that share its value, within each block. Its
#' values are their means, weighted if there are `weights`, and its weight is their mean weight.
#' Means that differ only by rounding are tied. Numeric covariates are averaged too, and a factor
#' must be constant within an item. Ordered factors and infinite values cannot be averaged.
#'
#' Alone, it gives the usual test of those items, as a sample of others like them. With a `cluster`
#' that cuts across the items, as prompts cut across systems, the items are taken as fixed. The
#' clusters are resampled, and each resample is averaged anew. The result then says how far other
#' prompts would change the ranking of *these* systems, and nothing about other systems. An item
#' with no row in a resample keeps its observed mean.
#'
#' A leaderboard or a comparison usually shuffles ranks among the rankers. Rows that are still to be
#' averaged cannot be shuffled, as each ranker has its own scale. So a difference over its standard
#' error is judged against the resamples instead, with Student's allowance for few clusters.
#'
#' @section Weights:
#' These are sampling weights: an item that had half the chance of being sampled has twice the
#' weight. Their scale does not matter, equal weights change no estimate, and an item of weight 0 is
#' absent. They are not counts. For those, use [wtest_grouped()], whose p-value allows for the
#' larger sample.
#'
#' Weights extend the rule for ties. They are scaled to sum to \eqn{n}, and an item of weight 2.5
#' then fills two and a half of the \eqn{n} places, its *stretch*. Its score is the mean score over
#' that stretch, and a pair of items counts for the product of their weights. Spearman's rho is then
#' that of the wCorr package, and Kendall's tau that of wdm. A cut such as `m = 10` keeps the first
#' 10 places, however many items fill them.
#'
#' A stretch may end part of the way through a place. So within each place the score is taken to
#' fall along a straight line, which keeps that place's mean. Its slope is the harmonic mean of the
#' steps to the two neighbouring scores, or 0 at a cut or a peak (van Leer 1974).
#'
#' Items are resampled with their weights, and the test is as for clusters of one item. The result's
#' `n.effective` is their effective number. Within blocks, `block.weights = "size"` multiplies each
#' block's weight by the mean weight of its items.
#'
#' Weights cannot stand in for items that the sample lacks. If those that decide the coefficient
#' were seldom sampled, the estimate keeps a part of the bias and the test rejects too often. That
#' is so for a top-weighted statistic if the top is undersampled, and more so with covariates or
#' small blocks. Where you plan the sample, give the top a higher chance, not a lower one.
#'
#' Strata, finite populations and calibration are not allowed for, which usually makes the interval
#' a little too wide. For those, put `wcor(weights = )` inside `survey::withReplicates()`.
#'
#' @section Covariates:
#' They need a statistic that multiplies a score of x by a score of y, such as `"topdown"`,
#' `"spearman"` or `"normal"`. The hypothesis is that x and y are independent given the covariates.
#'
#' `covariate.model = "probit"`, the default, scores each item by how high it stands among items
#' with the same covariates. For that it fits a cumulative probit model, which is an ordinal
#' regression with an intercept for each distinct value, of x on the covariates, and another of y.
#' The model gives the range of quantiles that the item's value spans among such items, and the item
#' gets the mean score over that range.
#'
#' The estimate is the correlation of those scores. For Spearman's they are probability-scale
#' residuals (Li and Shepherd 2012; Liu, Li, Wanga and Shepherd 2018). The test is the t test of
#' their products, on \eqn{n - k - 2} degrees of freedom if the model has \eqn{k} terms.
#'
#' * A number, date or ordered factor enters as a natural spline of its normal scores. That has
#'   `floor(log(n / 4))` degrees of freedom, so 2 at 40 items and 4 at 400. They are lowered if the
#'   terms would exceed \eqn{n / 5}. Only a covariate's ranks matter, so it needs no transforming.
#' * A factor or text has a term for each level but one.
#' * `~ age * sex` adds the products of their normal scores and indicators.
#'
#' The model lets covariates shift a variable, on some scale. It does not let them change its
#' spread, or interact unless you say so. A slight ridge, 0.005 times the variance of the linear
#' predictor, keeps the fit finite. There is a warning if the covariates predict a variable's order
#' perfectly (class `wtest_separation`), or if a fit does not converge (`wtest_unconverged`).
#'
#' `"linear"` is the usual partial correlation, as in the ppcor package. The scores of x and of y
#' are regressed on the covariates' scores, with their largest values as the top. It rejects far too
#' often if a covariate's effect is curved, or if x and y have few values. Use it only to reproduce
#' such a figure.
#'
#' Each block has its own fit, and so has each resample, from the same terms. With `cluster` or
#' `weights`, the p-value comes from resampling and not from the t test.
#'
#' @section Limits:
#' The probit model needs three items for each term and three more, and the linear model three more
#' items than terms. There can be 300 terms, and 2e8 items times terms. A block that is too small is
#' left out, with a warning.
#'
#' A table or [wcor()] can have 5 million pairs. Missing values cost time, because pairs that lack
#' different rows must be ranked and fitted separately. A table is refused if its pairs have over
#' 20,000 different sets of complete rows, or fewer for long data. So is one whose resamples would
#' take over about a minute to fit.
#'
#' `conf.method = "influence"` is far quicker than resampling. It cannot take the linear model, or
#' items that are averaged anew in each resample.
#'
#' @references Li, C. and Shepherd, B. E. (2012). A new residual for ordinal outcomes. *Biometrika*,
#'   99, 473-480.
#'
#'   Liu, Q., Li, C., Wanga, V. and Shepherd, B. E. (2018). Covariate-adjusted Spearman's rank
#'   correlation with probability-scale residuals. *Biometrics*, 74, 595-605.
#'
#'   van Leer, B. (1974). Towards the ultimate conservative difference scheme. II. *Journal of
#'   Computational Physics*, 14, 361-370.
#' @examples
#' # Each chick was weighed again and again
#' set.seed(1)
#' wtest(weight ~ Time, ChickWeight, method = "spearman", cluster = Chick)
#'
#' # States, weighted by their people
#' states <- as.data.frame(state.x77)
#' wcor(Murder ~ Illiteracy, states, "spearman", weights = Population)
#'
#' # Among cars of the same weight, does power cost fuel?
#' wtest(mpg ~ hp, mtcars, method = "spearman", covariates = ~ wt)
#'
#' # Which count picks out the deadliest months, in years like these?
#' roads <- data.frame(Seatbelts, month = cycle(Seatbelts), year = floor(time(Seatbelts)))
#' wtest_leaderboard(DriversKilled ~ front + rear + kms, roads, average.by = month, cluster = year)
#' @name wranktest-studies
NULL
