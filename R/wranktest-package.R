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
#' values and tables are read, and [wranktest-p-values] how p-values are computed.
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
