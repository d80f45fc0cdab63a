#' The sample size that reaches a power
#'
#' How many items does a study need? This searches for the smallest `n` whose simulated power
#' reaches `power`, by doubling `n` and then by bisection. It repeats the search for the powers two
#' standard errors either side, to show how far simulation error could move the answer.
#'
#' The search assumes that power rises with `n`. With a cut `p`, power rises in a sawtooth, because
#' the number of items above the cut goes up in steps. A slightly smaller `n` may then reach the
#' power too.
#'
#' @inheritParams wtest_power
#' @param power Number above `alpha` and below 1. The power to reach.
#' @param model A model from a `wm_*()` function, with one value for each parameter.
#' @param method A statistic from a `wr_*()` function, or its name as a string.
#' @param nsim Integer. The number of samples at each `n` that is tried.
#' @param max_n Integer. The largest `n` to try.
#' @param design String, `"observed"` or `"published"`; see [wtest_power()].
#' @return A list of class `power.htest`. `n` is the sample size, and `n.lower` and `n.upper` are
#'   the ends of its 95% simulation interval; `n.upper` is infinite if it is past `max_n`. `power`
#'   and `se` are the simulated power at `n` and its standard error.
#' @examples
#' set.seed(1)
#' # For the two-sided test that wtest() makes by default
#' wtest_sample_size(0.8, wm_normal(0.5), "kendall", alternative = "two.sided", nsim = 1000)
#' @export
wtest_sample_size <- function(power, model, method = "topdown", alpha = 0.05,
                              alternative = "greater", nsim = 5000, randomize = TRUE,
                              design = c("observed", "published"), max_n = 10000, threads = NULL) {
  study <- new_study(
    model, as_statistic(method), alpha, alternative, nsim, randomize, design, threads
  )
  check_single_model(study$model, "wtest_sample_size()")
  power <- check_number(
    power, "power", "a number above `alpha` and below 1", power > alpha & power < 1
  )
  max_n <- check_whole(max_n, "max_n", 2, 1e7)

  tried <- new.env()
  power_at <- function(n) {
    key <- format(n)
    if (is.null(tried[[key]])) {
      cell <- plan_cells(study, cbind(n = n, model_grid(study$model)))[[1]]
      assign(key, run_cell(cell, study$threads)$power[1, ], tried)
    }
    tried[[key]]
  }
  size_for <- function(target) {
    first_reaching(function(n) isTRUE(power_at(n)[["power"]] >= target), max_n)
  }
  n <- size_for(power)
  if (n > max_n) {
    abort(
      "`power` = %s is out of reach: at `max_n` = %s the power is %s. Raise `max_n`,
      and check `alternative`.",
      format(power), show_count(max_n), format(power_at(max_n)[["power"]], digits = 3)
    )
  }
  margin <- stats::qnorm(0.975) * sqrt(power * (1 - power) / study$nsim)
  result <- list(
    n = n, n.lower = size_for(power - margin), n.upper = size_for(min(power + margin, 1)),
    power = power_at(n)[["power"]], se = power_at(n)[["se"]], sig.level = study$alpha,
    alternative = study$alternative, model = format(study$model),
    method = paste(
      "Sample size:",
      test_title(as_studied(study$methods[[1]], study$model$parameters[["p"]], study))
    ),
    note = sprintf(
      "n.lower and n.upper show the error of %s samples at each n", show_count(study$nsim)
    )
  )
  structure(result, class = "power.htest")
}

# The first n from 2 at which reaches(n) is true, or infinity.
first_reaching <- function(reaches, max_n) {
  low <- 1
  high <- min(8, max_n)
  while (!reaches(high)) {
    if (high == max_n) return(Inf)
    low <- high
    high <- min(2 * high, max_n)
  }
  low + first_passing(high - low - 1, function(k) reaches(low + k))
}

# The first of 1 to `count` that passes, by bisection, or count + 1.
first_passing <- function(count, passes) {
  low <- 0
  high <- count + 1
  while (high - low > 1) {
    middle <- (low + high) %/% 2
    if (passes(middle)) high <- middle else low <- middle
  }
  high
}
