#' The top-down correlation of Iman and Conover
#'
#' Pearson's correlation of the Savage scores \eqn{S_i = 1/i + \dots + 1/n}, where rank
#' \eqn{i = 1} is the top. Without ties, if the item of rank \eqn{i} in x has rank \eqn{R_i} in y,
#' \deqn{r_T = (\sum_i S_i S_{R_i} - n) / (n - S_1).}
#' It stresses the top and has no parameter to choose, so it is the default statistic. Reversed
#' rankings give about -0.645 for large \eqn{n}, not -1.
#'
#' @inherit wr_spearman return
#' @references Iman, R. L. and Conover, W. J. (1987). A measure of top-down correlation.
#'   *Technometrics* 29, 351-357.
#' @family statistics
#' @examples
#' wtest(maturi_rankings$A, maturi_rankings$B, wr_topdown(), top = "smallest")
#' @export
wr_topdown <- function() new_statistic("topdown", "Top-down correlation", "r_T")

scores_topdown <- function(n) linear_scores(cpp_savage_scores(n))
