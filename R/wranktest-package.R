#' @section Testing:
#' | data | function |
#' | --- | --- |
#' | two variables | [wtest()], and [wcor()] for the coefficient alone |
#' | two variables within groups | [wtest()] with `block` |
#' | all pairs of columns | [wtest_pairwise()], or as matrices [wtest_matrix()] and [wcor()] |
#' | two rankings against a reference | [wtest_compare()] |
#' | several rankings together | [wtest_concordance()] |
#' | lists with different items | [wtest_lists()], and [wtest_overlap()] for the depth |
#' | such lists as columns of ranks | [wtest_align()] |
#' | a table of counts | [wtest_grouped()], and [wtest_efficiency()] for the cost of grouping |
#' | y known only at the top of x | [wtest_truncated()] |
#' | the best of several statistics | [wtest_adaptive()] |
#'
#' [wranktest-input] says how names, missing values and tables are read. [plot()][plot.wtest] shows
#' the data behind a result. `vignette("wranktest")` is the place to start.
#'
#' @section Statistics:
#' * All ranks alike: [wr_spearman()] and [wr_kendall()].
#' * Both ends: [wr_normal()].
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
#' [wtest_null()] builds one, for [wtest_pvalue()], [wtest_critical()] and
#' [quantile()][quantile.wtest_null]. [wtest_min_n()] finds where it becomes nearly normal, with the
#' help of [wtest_shapiro_francia()].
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
#' Errors have the class `wtest_error` and warnings `wtest_warning`. Long work can be interrupted,
#' and every function can run inside [parallel::mclapply()]. Up to 64 MB each of scores and of null
#' distributions are kept for reuse, which changes no result. Results, statistics, models and null
#' distributions saved with [saveRDS()] open in every later release.
#'
#' @useDynLib wranktest, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom stats na.omit quantile
"_PACKAGE"
