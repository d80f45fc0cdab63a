#' Blest's rank correlation
#'
#' The mildest of the top-weighted coefficients: Spearman's, with a disagreement counted in
#' proportion to its height in x. Numbering the items from the top of x, with \eqn{R_i} their ranks
#' from the top of y,
#' \deqn{R_b = \frac{2n + 1}{n - 1} - \frac{12}{n (n + 1)^2 (n - 1)} \sum_i (n + 1 - i)^2 R_i.}
#' Unlike the steeper ones it spans the whole range from -1 to 1.
#'
#' @param symmetric Logical. Take the mean of the coefficient of x with y and that of y with x, as
#'   Genest and Plante do? This is also the \eqn{r_W} of Pinto da Costa and Soares.
#' @inherit wr_spearman return
#' @references Blest, D. C. (2000). Rank correlation: an alternative measure. *Australian and New
#'   Zealand Journal of Statistics* 42, 101-111.
#'
#'   Genest, C. and Plante, J.-F. (2003). On Blest's measure of rank correlation. *Canadian Journal
#'   of Statistics* 31, 35-52.
#' @family statistics
#' @examples
#' wcor(maturi_rankings$A, maturi_rankings$B, wr_blest(), top = "smallest")
#' @export
wr_blest <- function(symmetric = FALSE) {
  args <- list(symmetric = check_flag(symmetric, "symmetric"))
  new_statistic("blest", "Blest's rank correlation", "R_b", args)
}

scores_blest <- function(n, symmetric) {
  ranks <- centred_ranks(n)
  squares <- (n + 1 - cpp_ranks(n))^2
  divisor <- (n + 1)^2 * n * (n - 1) / 12
  if (!symmetric) return(linear_scores(squares, ranks, "fixed", divisor = divisor))
  linear_scores(
    list(squares, ranks), list(ranks, squares), "fixed", symmetric = TRUE, divisor = 2 * divisor
  )
}
