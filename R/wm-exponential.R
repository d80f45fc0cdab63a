#' Bivariate exponential models
#'
#' Two models for waiting times and other skewed data, in which the dependence shows most among the
#' largest values. Both have standard exponential margins, and are independent at \eqn{\theta = 0}.
#' Mardia's has correlation \eqn{\theta} and the density
#' \deqn{\frac{1}{1 - \theta} e^{-(x + y) / (1 - \theta)} I_0(2 \sqrt{\theta x y} / (1 - \theta)).}
#' Gumbel's has a negative correlation and the density
#' \deqn{((1 + \theta x) (1 + \theta y) - \theta) e^{-x - y - \theta x y}.}
#' [wr_topdown()] gives the locally most powerful test of both: in its upper tail for Mardia's, and
#' in its lower for Gumbel's.
#'
#' @param theta Numeric vector, from 0 to 1.
#' @inherit wm_contamination return
#' @inherit wr_normal references
#' @family models
#' @examples
#' set.seed(1)
#' cor(rpairs(1e4, wm_mardia(0.5)))
#' cor(rpairs(1e4, wm_gumbel(1)))
#' @export
wm_mardia <- function(theta = 0.5) {
  new_model(
    "mardia", "Mardia's bivariate exponential model",
    list(theta = check_strength(theta, "theta", 0, 1))
  )
}

#' @rdname wm_mardia
#' @export
wm_gumbel <- function(theta = 0.5) {
  new_model(
    "gumbel", "Gumbel's bivariate exponential model",
    list(theta = check_strength(theta, "theta", 0, 1))
  )
}

simulator_mardia <- function(theta) list(kind = "mardia", theta = theta)

simulator_gumbel <- function(theta) list(kind = "gumbel", theta = theta)

lmp_mardia <- function(n, direction) {
  scores <- cpp_savage_scores(n) - 1
  linear_scores(direction * scores, scores)
}

lmp_gumbel <- function(n, direction) lmp_mardia(n, -direction)

grouped_mardia <- function(direction) {
  list(scaled_score(score_functions$savage, direction), score_functions$savage)
}

grouped_gumbel <- function(direction) grouped_mardia(-direction)
