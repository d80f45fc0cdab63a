#' Models that mix independent variables
#'
#' With \eqn{U}, \eqn{V} and \eqn{Z} independent and from one family:
#'
#' * Konijn: \eqn{X = U + \theta V} and \eqn{Y = r \theta U + V}, where \eqn{r} is `ratio`.
#' * Bhuchongkul: \eqn{X = (1 - \theta) U + \theta Z} and \eqn{Y = (1 - \theta) V + \theta Z}.
#' * Hajek and Sidak: \eqn{X = U + \theta Z} and \eqn{Y = V + \theta Z}.
#'
#' @param theta Numeric vector. From -1 to 1 for Konijn's model, from 0 to 1 for Bhuchongkul's, and
#'   from 0 for Hajek and Sidak's.
#' @param ratio Numeric vector, from 0 to 1. How much U enters Y, relative to how much V enters X.
#' @inheritParams wm_contamination
#' @inherit wm_contamination return
#' @inherit wr_normal references
#' @family models
#' @examples
#' set.seed(1)
#' cor(rpairs(1e4, wm_hajek_sidak(1, "logistic")))
#' round(wtest_scores(4, wr_lmp(wm_konijn(family = "logistic"))), 2)
#' @export
wm_konijn <- function(theta = 0.25, family = "normal", ratio = 1) {
  parameters <- list(
    theta = check_strength(theta, "theta", -1, 1), family = check_families(family),
    ratio = check_strength(ratio, "ratio", 0, 1)
  )
  new_model("konijn", "Konijn's model", parameters)
}

#' @rdname wm_konijn
#' @export
wm_bhuchongkul <- function(theta = 0.5, family = "normal") {
  parameters <- list(theta = check_strength(theta, "theta", 0, 1), family = check_families(family))
  new_model("bhuchongkul", "Bhuchongkul's model", parameters)
}

#' @rdname wm_konijn
#' @export
wm_hajek_sidak <- function(theta = 1, family = "normal") {
  parameters <- list(theta = check_strength(theta, "theta", 0), family = check_families(family))
  new_model("hajek_sidak", "Hajek and Sidak's model", parameters)
}

simulator_konijn <- function(theta, family, ratio) {
  mixture_simulator(c(1, theta, 0), c(ratio * theta, 1, 0), family)
}

simulator_bhuchongkul <- function(theta, family) {
  mixture_simulator(c(1 - theta, 0, theta), c(0, 1 - theta, theta), family)
}

simulator_hajek_sidak <- function(theta, family) {
  mixture_simulator(c(1, 0, theta), c(0, 1, theta), family)
}

lmp_konijn <- function(n, direction, family, ratio) {
  scores <- location_scores(n, family)
  means <- family_order_means(n, family)
  if (family == "normal" || ratio == 0) {
    return(linear_scores(direction * (1 + ratio) * scores, means, precision = quadrature_precision))
  }
  linear_scores(
    list(direction * scores, direction * ratio * means), list(means, scores), "magnitude",
    precision = quadrature_precision
  )
}

lmp_hajek_sidak <- function(n, direction, family) linear_scores(location_scores(n, family))

lmp_bhuchongkul <- lmp_hajek_sidak
