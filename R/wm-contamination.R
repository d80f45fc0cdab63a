#' The weighted contamination model
#'
#' Shieh, Bai and Tsai's model of dependence at the top:
#' \deqn{X = X^* + w(X^*) \Delta Z, \quad Y = Y^* + \Delta Z,}
#' where \eqn{X^*}, \eqn{Y^*} and \eqn{Z} are independent and from one family. By default \eqn{w} is
#' 1 on the top share \eqn{p} of the law of \eqn{X^*}, and 0 below. The correlation is then
#' \deqn{\rho = p \Delta^2 / \sqrt{(1 + p \Delta^2) (1 + \Delta^2)},}
#' which stays below \eqn{\sqrt{p}}.
#'
#' The top here is the largest values, so this is the mirror image of the paper's model. Its extreme
#' value law is skewed to the right. All three laws have mean 0 and scale 1.
#'
#' @param p Numeric vector, above 0 and at most 1. The share that is contaminated.
#' @param rho Numeric vector, from 0. The correlation of X and Y. Give this or `delta`.
#' @param delta Numeric vector, from 0. \eqn{\Delta}, which is 1 if `rho` is not given either.
#' @param family Character vector of `"normal"`, `"logistic"` and `"extreme_value"`.
#' @param weight `NULL`, or in place of `p` a vectorised `function(x)` of \eqn{X^*} that is monotone
#'   and not negative. It may jump.
#' @return A model, for [rpairs()], [wtest_power()] and [wr_lmp()]. Parameters with several values
#'   make a grid for [wtest_power()].
#' @inherit wr_weighted_spearman references
#' @family models
#' @examples
#' set.seed(1)
#' plot(rpairs(500, wm_contamination(p = 0.2, rho = 0.35)))
#' plot(rpairs(500, wm_contamination(delta = 2, weight = pnorm)))
#' @export
wm_contamination <- function(p = 0.2, rho = NULL, delta = NULL,
                             family = c("normal", "logistic", "extreme_value"), weight = NULL) {
  if (!is.null(rho) && !is.null(delta)) abort("Give only one of `rho` and `delta`.")
  if (!is.null(weight) && !missing(p)) abort("Give only one of `p` and `weight`.")
  parameters <- list(
    p = if (is.null(weight)) check_numbers(p, "p", "a share above 0 and at most 1", p > 0 & p <= 1),
    rho = if (!is.null(rho)) {
      check_numbers(rho, "rho", "a correlation from 0 to below 1", rho >= 0 & rho < 1)
    },
    delta = if (is.null(rho)) check_strength(delta %||% 1, "delta", lowest = 0),
    family = if (missing(family)) "normal" else check_families(family),
    weight = if (!is.null(weight)) check_function(weight, "weight", "function(x)")
  )
  model <- new_model(
    "contamination", "Weighted contamination model", parameters,
    if (is.null(rho)) "delta" else "rho"
  )
  grid <- model_grid(model)
  for (k in seq_len(nrow(grid))) call_model("simulator", model_at(model, grid[k, ]))
  model
}

check_strength <- function(value, name, lowest = -1e6, highest = 1e6) {
  check_numbers(
    value, name, sprintf("from %s to %s", show_count(lowest), show_count(highest)),
    value >= lowest & value <= highest
  )
}

# The weight as a function of X*, and quadrature nodes that resolve it.
weight_at_nodes <- function(n, p, family, weight) {
  law <- families[[family]]
  weigh <- if (is.null(weight)) {
    function(x) as.double(x > law$upper_point(p))
  } else {
    function(x) contamination_weights(weight, x)
  }
  weighted_density <- function(x) {
    density <- law$density(x)
    replace(density, density > 0, density[density > 0] * weigh(x[density > 0]))
  }
  nodes <- density_nodes(law$density, n, integrand = weighted_density)
  weights <- weigh(nodes$x)
  changes <- range(diff(weights)) / max(weights)
  if (!is.null(weight) && !isTRUE(changes[1] > -1e-12 || changes[2] < 1e-12)) {
    abort("`weight` must be monotone, and above 0 somewhere.")
  }
  list(nodes = nodes, weights = weights)
}

contamination_weights <- function(weight, x) {
  values <- call_user("weight", weight, x)
  check_returned(values, length(x), "weight", "finite and not negative", values >= 0)
}

# Solves rho = w1 D / sqrt((1 + w2 D) (1 + D)) for D, the square of delta. The mean weight is w1,
# and the mean squared weight w2.
delta_for <- function(rho, w1, w2) {
  leading <- w1^2 - rho^2 * w2
  if (leading <= 1e-12 * w1^2) {
    abort(
      "`rho` = %s is out of reach: with this `p` or `weight` the correlation stays below %s.",
      format(rho), format(w1 / sqrt(w2), digits = 4)
    )
  }
  linear <- rho^2 * (1 + w2)
  sqrt((linear + sqrt(linear^2 + 4 * leading * rho^2)) / (2 * leading))
}

simulator_contamination <- function(family, p = NULL, rho = NULL, delta = NULL, weight = NULL) {
  if (is.null(weight)) {
    return(list(
      kind = "contamination", delta = delta %||% delta_for(rho, p, p), family = family,
      threshold = families[[family]]$upper_point(p)
    ))
  }
  at <- weight_at_nodes(2, p, family, weight)
  mean_of <- function(values) sum(at$nodes$weight * values)
  delta <- delta %||% delta_for(rho, mean_of(at$weights), mean_of(at$weights^2))
  independent <- mixture_simulator(c(1, 0, 0), c(0, 1, 0), family)
  function(n, times) {
    clean <- draw_pairs(independent, n * times)
    shift <- delta * draw_pairs(independent, n * times)$x
    if (n == 0) return(clean)
    list(x = clean$x + contamination_weights(weight, clean$x) * shift, y = clean$y + shift)
  }
}

lmp_contamination <- function(n, direction, family, jump, p = NULL, weight = NULL) {
  at <- weight_at_nodes(n, p, family, weight)
  law <- families[[family]]
  a <- if (jump) {
    -order_means_of_slope(at$nodes, at$weights * law$density(at$nodes$x), n)
  } else {
    order_means(at$nodes, at$weights * law$score(at$nodes$x), n)
  }
  linear_scores(a, location_scores(n, family), precision = quadrature_precision)
}
