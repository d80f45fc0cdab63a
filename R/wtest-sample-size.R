#' The sample size for a power, or for the width of an interval
#'
#' How many items does a study need? Say what it should achieve, and this finds the smallest `n`
#' that does so in simulated data.
#'
#' | the study should | give |
#' | --- | --- |
#' | show that there is any agreement | `power` |
#' | show that the coefficient exceeds a stated value | `power` and `null.value` |
#' | estimate the coefficient with an interval of some mean width | `width` |
#'
#' The search doubles `n` and then bisects. For a test of independence it is repeated for the powers
#' two standard errors either side, to show how far simulation error could move the answer.
#'
#' With `width` or `null.value`, each sample gets the interval that [wtest()] would give it, from
#' about 400 resamples. Samples are drawn until the mean width or the power is clearly on one side
#' of the target, or has a standard error of 1%. They stop at `nsim` or, for large `n`, at half a
#' million items in all. `n` is then found to within 2%, which takes some seconds. `n.lower` and
#' `n.upper` assume that a standard error falls as \eqn{1 / \sqrt{n}}.
#'
#' The search assumes that power rises with `n`. With a cut `p`, power rises in a sawtooth, because
#' the number of items above the cut goes up in steps. A slightly smaller `n` may then reach the
#' power too.
#'
#' @inheritParams wtest_power
#' @param power Number above `alpha` and below 1. The power to reach.
#' @param model A model from a `wm_*()` function, with one value for each parameter.
#' @param method A statistic from a `wr_*()` function, or its name as a string.
#' @param nsim Integer. The number of samples at each `n` that is tried. With `width` or
#'   `null.value`, the most.
#' @param max_n Integer. The largest `n` to try.
#' @param design String, `"observed"` or `"published"`; see [wtest_power()].
#' @param ... Must be empty.
#' @param width Number above 0 and below 2, or `NULL`. The mean width to reach, from the lower limit
#'   of a two-sided interval to the upper. That is twice the margin of error.
#' @param conf.level Number above 0 and below 1. The level of that interval.
#' @param null.value Number or `NULL`. The value that the test is to rule out, as in [wtest()]. It
#'   is a value of the statistic, which need not be the model's parameter.
#' @param conf.method String. The rule for the interval, as in [wtest()].
#' @return A list of class `power.htest`. `n` is the sample size, and `n.lower` and `n.upper` are
#'   the ends of its 95% simulation interval; `n.upper` may be infinite. `power` or `width` is the
#'   simulated one at `n`, and `se` its standard error. With `width` or `null.value`, `estimate` is
#'   the mean of the coefficient at `n`.
#' @examples
#' set.seed(1)
#' # For the two-sided test that wtest() makes by default
#' wtest_sample_size(0.8, wm_normal(0.5), "kendall", alternative = "two.sided", nsim = 1000)
#'
#' # To estimate a tau of 0.5 to within 0.1 either way
#' wtest_sample_size(model = wm_normal(kendall = 0.5), method = "kendall", width = 0.2)
#'
#' # To show that it exceeds 0.3
#' wtest_sample_size(0.8, wm_normal(kendall = 0.5), "kendall", null.value = 0.3, nsim = 200)
#' @export
wtest_sample_size <- function(power, model, method = "topdown", alpha = 0.05,
                              alternative = "greater", nsim = 5000, randomize = TRUE,
                              design = c("observed", "published"), max_n = 10000, threads = NULL,
                              ..., width = NULL, conf.level = 0.95, null.value = NULL,
                              conf.method = "auto") {
  check_no_dots(...)
  if (missing(model)) abort("Give a `model`, by name, as in model = wm_normal(kendall = 0.5).")
  study <- new_study(
    model, as_statistic(method), alpha, alternative, nsim, randomize, design, threads
  )
  check_single_model(study$model, "wtest_sample_size()")
  max_n <- check_whole(max_n, "max_n", 2, 1e7)
  check_one_goal(!missing(power) && !is.null(power), width, null.value, !missing(conf.level))
  goal <- if (is.null(width)) {
    list(
      target = check_number(
        power, "power", "a number above `alpha` and below 1", power > alpha & power < 1
      ),
      null.value = if (!is.null(null.value)) check_number(null.value, "null.value")
    )
  } else {
    list(
      target = check_number(width, "width", "a number above 0 and below 2", width > 0 & width < 2),
      conf.level = check_probability(conf.level, "conf.level")
    )
  }
  found <- if (is.null(c(width, null.value))) {
    size_for_power(study, goal$target, max_n)
  } else {
    size_for_interval(study, c(goal, list(conf.method = conf.method)), max_n)
  }
  title <- test_title(as_studied(study$methods[[1]], study$model$parameters[["p"]], study))
  about <- list(
    model = format(study$model), method = paste("Sample size:", title),
    note = sprintf(
      "n.lower and n.upper show the error of %s samples at %s", show_count(found$count),
      if (is.null(found$estimate)) "each n" else "this n"
    )
  )
  structure(c(found[names(found) != "count"], about), class = "power.htest")
}

check_one_goal <- function(has_power, width, null.value, has_level) {
  if (has_power != is.null(width)) abort("Give either `power` or `width`.")
  if (!has_power && !is.null(null.value)) abort("`null.value` goes with `power`, and not `width`.")
  if (has_power && has_level) abort("`conf.level` goes with `width`. A test has `alpha`.")
}

size_for_power <- function(study, power, max_n) {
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
  list(
    n = n, n.lower = size_for(power - margin), n.upper = size_for(min(power + margin, 1)),
    power = power_at(n)[["power"]], se = power_at(n)[["se"]], sig.level = study$alpha,
    alternative = study$alternative, count = study$nsim
  )
}

# The first n from 2 at which reaches(n) is true, or infinity. It may be too large by the share
# `resolution`.
first_reaching <- function(reaches, max_n, resolution = 0) {
  low <- 1
  high <- min(8, max_n)
  while (!reaches(high)) {
    if (high == max_n) return(Inf)
    low <- high
    high <- min(2 * high, max_n)
  }
  step <- max(floor(resolution * low), 1)
  first <- first_passing((high - low - 1) %/% step, function(k) reaches(low + step * k))
  min(low + step * first, high)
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
