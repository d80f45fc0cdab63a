#' The weighted top-down statistic of Shieh, Bai and Tsai
#'
#' If the item of rank \eqn{i} in x has rank \eqn{R_i} in y, where 1 is the top, and \eqn{S_i} are
#' the Savage scores of [wr_topdown()], the published statistic is
#' \deqn{T_t = \sum_i w_i (S_{n - i + 1} - 1) (S_{n - R_i + 1} - 1).}
#' The estimate is \eqn{T_t} over its value at perfect agreement, given the ties.
#'
#' The published form keeps the top of x, but its large scores are at the bottom of y: it reacts
#' most to a top item of x that is very low in y. With equal weights it is the top-down correlation
#' of the reversed rankings.
#'
#' @inheritParams wr_weighted_spearman
#' @param scores String. `"published"` is the formula above. `"top"` uses \eqn{S_i} and
#'   \eqn{S_{R_i}}, so that equal weights give the top-down correlation itself.
#' @inherit wr_weighted_spearman return references
#' @family statistics
#' @examples
#' wtest(maturi_rankings$A, maturi_rankings$B, wr_weighted_topdown(m = 4), top = "smallest")
#' @export
wr_weighted_topdown <- function(p = 0.2, m = NULL, weights = NULL, scores = c("published", "top")) {
  new_weighted_statistic(
    p, m, weights, c(!missing(p), !is.null(m), !is.null(weights)),
    "weighted_topdown", "Weighted top-down correlation", "r_t", own = "T_t",
    args = list(scores = check_choice(scores, c("published", "top"), "scores"))
  )
}

scores_weighted_topdown <- function(n, scores, ...) {
  plain <- if (scores == "top") {
    cpp_savage_scores(n) - 1
  } else {
    1 - cpp_savage_scores(n, rising = TRUE)
  }
  weighted_scores(plain, rank_weights(n, ...))
}
