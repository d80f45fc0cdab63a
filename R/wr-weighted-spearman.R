#' The weighted Spearman statistic of Shieh, Bai and Tsai
#'
#' If the item of rank \eqn{i} in x has rank \eqn{R_i} in y, where 1 is the top, and
#' \eqn{c = (n + 1) / 2},
#' \deqn{T_s = \sum_i w_i (i - c) (R_i - c).}
#' With a cut it asks whether the top items of x are high in y. The estimate is \eqn{T_s} over its
#' value at perfect agreement, given the ties.
#'
#' @param p Number above 0 and at most 1. Gives weight 1 to the top `floor((n + 1) * p)` ranks of x,
#'   and 0 to the others. Give only one of `p`, `m` and `weights`.
#' @param m Integer. Gives weight 1 to the top `m` ranks of x, and 0 to the others.
#' @param weights Numeric vector with a weight for each rank of x, from the top, or a vectorised
#'   `function(i, n)`. No weight may be negative.
#' @inherit wr_spearman return
#' @references Shieh, G. S., Bai, Z. and Tsai, W.-Y. (2000). Rank tests for independence, with a
#'   weighted contamination alternative. *Statistica Sinica* 10, 577-593.
#' @family statistics
#' @examples
#' wtest(maturi_rankings$A, maturi_rankings$B, wr_weighted_spearman(m = 6), top = "smallest")
#' @export
wr_weighted_spearman <- function(p = 0.2, m = NULL, weights = NULL) {
  new_weighted_statistic(
    p, m, weights, c(!missing(p), !is.null(m), !is.null(weights)),
    "weighted_spearman", "Weighted Spearman correlation", "r_s", own = "T_s"
  )
}

scores_weighted_spearman <- function(n, ...) weighted_scores(centred_ranks(n), rank_weights(n, ...))
