#' The bivariate normal model
#'
#' The usual starting point for planning a study: standard normal margins with correlation `rho`.
#' Its dependence is as strong at the bottom as at the top, so it shows what a top-weighted test
#' loses when the top is not special. The best rank test here is [wr_normal()].
#'
#' Pearson's `rho` is larger than the rank correlations that it gives: 0.3 is a Kendall's tau of
#' only 0.19. To plan for a rank correlation, give it as `kendall` or `spearman`. Then `rho` is
#' \eqn{\sin(\pi \tau / 2)} or \eqn{2 \sin(\pi \rho_S / 6)}.
#'
#' @param rho Numeric vector, from -1 to 1. Pearson's correlation.
#' @param kendall,spearman Numeric vector, from -1 to 1, or `NULL`. Kendall's tau or Spearman's rho
#'   in the population, in place of `rho`.
#' @inherit wm_contamination return
#' @inherit wr_normal references
#' @family models
#' @examples
#' set.seed(1)
#' wtest_power(30, wm_normal(0.5), c("normal", "topdown"), nsim = 1000)
#' wtest_power(41, wm_normal(kendall = 0.3), "kendall", alternative = "two.sided", nsim = 1000)
#' plot(rpairs(200, wm_normal(0.8)))
#' @export
wm_normal <- function(rho = 0.5, kendall = NULL, spearman = NULL) {
  given <- list(rho = if (!missing(rho)) rho, kendall = kendall, spearman = spearman)
  given <- Filter(Negate(is.null), given)
  if (length(given) > 1) abort("Give only one of `rho`, `kendall` and `spearman`.")
  if (length(given) == 0) given <- list(rho = rho)
  given[[1]] <- check_strength(given[[1]], names(given), -1, 1)
  new_model("normal", "Bivariate normal model", given, names(given))
}

simulator_normal <- function(rho = NULL, kendall = NULL, spearman = NULL) {
  if (!is.null(kendall)) rho <- sinpi(kendall / 2)
  # The factor 2, written so that a rank correlation of 1 gives exactly 1.
  if (!is.null(spearman)) rho <- sinpi(spearman / 6) / sinpi(1 / 6)
  mixture_simulator(c(1, 0, 0), c(rho, sqrt(1 - rho^2), 0), model_laws("normal"))
}

lmp_normal <- function(n, direction) {
  scores <- expected_normal_scores(n)
  linear_scores(direction * scores, scores)
}

grouped_normal <- function(direction) {
  list(scaled_score(score_functions$normal, direction), score_functions$normal)
}
