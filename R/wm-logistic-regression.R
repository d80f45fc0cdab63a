#' Linear regression with logistic errors
#'
#' Sen's second example: \eqn{Y = \beta X + e}, where \eqn{e} is standard logistic. The locally most
#' powerful statistic pairs the expected order statistics of \eqn{X} with the ranks of \eqn{Y}.
#'
#' @param beta Numeric vector. The slope.
#' @param family Character vector of `"normal"`, `"logistic"` and `"extreme_value"`: the law of X.
#' @inherit wm_contamination return
#' @inherit wtest_grouped references
#' @family models
#' @examples
#' rpairs(3, wm_logistic_regression(2))
#' @export
wm_logistic_regression <- function(beta = 1, family = "normal") {
  parameters <- list(beta = check_strength(beta, "beta"), family = check_families(family))
  new_model("logistic_regression", "Linear regression with logistic errors", parameters, "beta")
}

simulator_logistic_regression <- function(beta, family) {
  mixture_simulator(c(1, 0, 0), c(beta, 1, 0), family, "logistic")
}

lmp_logistic_regression <- function(n, direction, family) {
  linear_scores(
    direction * family_order_means(n, family), location_scores(n, "logistic"),
    precision = quadrature_precision
  )
}
