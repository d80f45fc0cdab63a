#' @section Which function to use:
#' | data | function |
#' | --- | --- |
#' | two variables | [wtest()], and [wcor()] for the coefficient alone |
#' | two variables within groups | [wtest()] with `block` |
#' | clusters, sampling weights or covariates | [wtest()] and others; see [wranktest-studies] |
#' | all pairs of columns | [wtest_pairwise()], or as matrices [wtest_matrix()] and [wcor()] |
#' | rankers against a reference | [wtest_leaderboard()], and [wtest_compare()] for two |
#' | two variables in independent groups | [wtest_homogeneity()] |
#' | the items behind a result | [wtest_items()] |
#' | several rankings together | [wtest_concordance()] |
#' | lists with different items | [wtest_lists()], and [wtest_overlap()] for the depth |
#' | such lists as columns of ranks | [wtest_align()] |
#' | a table of counts | [wtest_grouped()], and [wtest_efficiency()] for the cost of grouping |
#' | y known only at the top of x | [wtest_truncated()] |
#' | the best of several statistics | [wtest_adaptive()] |
#'
#' `vignette("wranktest")` is the place to start. [plot()][plot.wtest] shows the data behind a
#' result, and [wranktest-methods] makes tables of it. [wranktest-input] says how names, missing
#' values and tables are read. [wranktest-p-values] and [wranktest-intervals] say how those are
#' computed.
#'
#' @section Which function takes which design:
#' A dash means that the function does not take it. [wranktest-studies] says when to use each.
#'
#' | function | `block` | `cluster` | `weights` | `covariates` | missing | interval | `null.value` |
#' | --- | --- | --- | --- | --- | --- | --- | --- |
#' | [wtest()] | yes | yes | yes | yes | dropped | yes | yes |
#' | [wcor()] | - | - | yes | yes | `use` | - | - |
#' | [wtest_pairwise()] | yes | yes | yes | yes | by pair | yes | yes |
#' | [wtest_matrix()] | yes | yes | yes | yes | by pair | yes | yes |
#' | [wtest_compare()] | yes | yes | yes | - | dropped | always | yes |
#' | [wtest_leaderboard()] | yes | yes | yes | - | dropped | always | - |
#' | [wtest_homogeneity()] | - | - | - | - | dropped | always | - |
#' | [wtest_concordance()] | - | - | - | - | `incomplete` | yes | - |
#' | [wtest_lists()] | queries | - | - | - | unlisted | queries | queries |
#' | [wtest_overlap()] | - | - | - | - | unlisted | - | - |
#' | [wtest_grouped()] | - | - | - | - | dropped | yes | yes |
#' | [wtest_truncated()] | - | - | - | - | screened | yes | yes |
#' | [wtest_adaptive()] | - | - | - | - | dropped | - | - |
#'
#' An item with a missing value is *dropped* from the whole test, or *by pair* only from the pairs
#' of columns that lack it. `use` and `incomplete` are arguments that give you the choice, and
#' `incomplete = "keep"` uses every rating of judges who did not rate everything. An *unlisted* item
#' ranks below all that a list has. A *screened* one is low in x, and so was never measured on y.
#'
#' Ask for an interval with `conf.int = TRUE`. *Queries* means that it needs a list for each query.
#' Whatever takes `cluster` also takes `average.by`.
#'
#' @section Coming from other packages:
#' `x`, `y` and `z` are vectors, and `m` is a matrix with a row for each item. Always name the
#' statistic, as the default here is the top-down correlation.
#'
#' | there | here |
#' | --- | --- |
#' | `cor.test(x, y, method = "spearman")` | `wtest(x, y, "spearman")` |
#' | `cor.test(x, y, method = "kendall")` | `wtest(x, y, "kendall")` |
#' | `cor(m, method = "spearman")` | `wcor(m, method = "spearman")` |
#' | `ppcor::pcor.test(x, y, z, "spearman")` | `wtest(x, y, "spearman", covariates = z)` |
#' | `Hmisc::rcorr(m, type = "spearman")` | `wtest_matrix(m, method = "spearman")` |
#' | `vegan::kendall.global(m)` | `wtest_concordance(m, "kendall")` |
#' | `vegan::kendall.post(m)` | `wtest_concordance(m, "kendall")$judges` |
#'
#' * **`cor.test()`** has the same estimates, and its named arguments work here, but for Pearson's
#'   method and `continuity = TRUE`. P-values can differ, as ours can be exact with ties. With
#'   `exact = FALSE`, Spearman's comes from the normal distribution, and not from Student's t.
#' * **`$statistic` is not that of `cor.test()`.** For Spearman's test it is `z`, where `cor.test()`
#'   has `S`, the sum of the squared differences of the ranks. For Kendall's it is `K`, the
#'   concordant pairs less the discordant ones, where `cor.test()` has the concordant pairs `T`, or
#'   `z`.
#' * **ppcor** fits straight lines. Add `covariate.model = "linear"` to get its estimate and
#'   p-value. The default allows for curved effects and ties.
#' * **Hmisc** has the same estimates, with p-values from Student's t, which run too small far in
#'   the tail if there are many ties.
#' * **vegan** has the same \eqn{W}, and without ties the same test of each judge. Its estimate for
#'   a judge is a mean over the other judges, and ours is the correlation with their consensus.
#'
#' @section Statistics:
#' [wtest()] says when to choose each.
#'
#' * All ranks alike: [wr_spearman()] and [wr_kendall()].
#' * Both ends: [wr_normal()], and more steeply [wr_both_ends()].
#' * The top, fading with depth: [wr_topdown()], [wr_geometric()], [wr_blest()], [wr_vigna()] and
#'   [wr_ap()].
#' * The top of x, down to a cut: [wr_weighted_spearman()], [wr_weighted_topdown()] and
#'   [wr_weighted_kendall()].
#' * Lists with different items: [wr_rbo()].
#' * Your own scores or model: [wr_scores()] and [wr_lmp()].
#'
#' [wtest_scores()] shows the scores of a linear statistic.
#'
#' @section Null distributions:
#' [wtest_null()] gives the distribution of a statistic under independence, for [wtest_pvalue()],
#' [wtest_critical()] and [quantile()][quantile.wtest_null]. [wtest_min_n()] finds how many items
#' make it nearly normal, with the help of [wtest_shapiro_francia()].
#'
#' @section Planning a study:
#' [wtest_power()], [wtest_sample_size()] and [rpairs()] simulate from a model:
#' [wm_contamination()], [wm_normal()], [wm_mardia()], [wm_gumbel()], [wm_morgenstern()],
#' [wm_farlie()], [wm_konijn()], [wm_bhuchongkul()], [wm_hajek_sidak()],
#' [wm_logistic_regression()] or [wm_custom()].
#'
#' @section Options:
#' * `wranktest.threads`: the default number of threads, 2 if unset.
#' * `wranktest.progress`: whether long work shows a progress bar. By default it does in an
#'   interactive session.
#'
#' @section Errors, memory and saved objects:
#' Errors have the class `wtest_error` and warnings `wtest_warning`. Some errors have a second
#' class, by which a script can catch them.
#'
#' | class | cause |
#' | --- | --- |
#' | `wtest_too_large` | the work is past a limit |
#' | `wtest_too_few` | there are too few items |
#' | `wtest_memory` | memory ran out |
#' | `wtest_no_saddlepoint` | `"saddlepoint"` was asked of a statistic that has none |
#' | `wtest_no_items` | a result from an earlier release lacks the data for [wtest_items()] |
#' | `wtest_not_portable` | your function cannot run on a worker of `backend = "future"` |
#'
#' Long work can be interrupted, and every function can run inside [parallel::mclapply()].
#'
#' The package keeps up to 64 MB of scores and 64 MB of null distributions for reuse, which changes
#' no result. Results, statistics, models and null distributions saved with [saveRDS()] open in
#' every later release.
#'
#' @useDynLib wranktest, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom stats na.omit quantile
"_PACKAGE"
