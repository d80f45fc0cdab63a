# The result that every test returns.

# `p` is as p_values() gives it. `details` are for plot(), and the dots are further fields.
new_result <- function(title, estimate, statistic, p, alternative, data_name, n, dropped, top,
                       details, parameter = c(n = n),
                       null_value = stats::setNames(0, names(estimate)), ...) {
  result <- list(
    estimate = estimate, statistic = statistic, parameter = parameter, p.value = p$p.value,
    null.value = null_value, alternative = alternative, method = title, data.name = data_name,
    distribution = p$distribution, log.p = p$log.p, mc.se = p$mc.se, nsim = p$nsim, n = n,
    n.dropped = dropped, top = top, details = details, format = object_format,
    log.p.se = p$log.p.se, p.bound = p$p.bound, ...
  )
  class(result) <- c("wtest", "htest")
  result
}

# What sets a kind of result apart. Each test defines kind_<name>(result) in its own file, for the
# name that it gives as `details$kind`.
#   plot        function(result, ...), which may take `which` and `labels` before the dots
#   lines       function(result, digits): its own lines of the printout
#   tables      data frames for summary(), and their `titles`
#   items       function(result, threads) for wtest_items(), from the detail that it `keeps`
#   intervals   any that it holds besides `conf.int`, as held_intervals() gives them
#   interval_sides  the alternative of `conf.int`, if it is not that of the test
#   advice      how to get an interval, to follow "has no confidence interval"
#   is_doubled  whether a two-sided p-value is twice a tail
#   of_independence  whether its own p-value tests independence
new_kind <- function(plot, lines = function(result, digits) NULL, tables = NULL, titles = NULL,
                     items = NULL, keeps = NULL, intervals = NULL, interval_sides = NULL,
                     advice = ", but wtest() with conf.int = TRUE gives one for a coefficient",
                     is_doubled = TRUE, of_independence = TRUE) {
  as.list(environment())
}

kind_of <- function(result) topenv()[[paste0("kind_", result$details$kind)]](result)

run_again <- ". Run the test again with conf.int = TRUE"

# The estimate, statistic, p-value and null value, from what the C++ code returns for one test.
read_test <- function(test, method, design, engine) {
  # `$` is slow on an object with a class, which tells in a loop of small tests.
  method <- unclass(method)
  observed <- test$observed
  unit <- statistic_unit(method, design, observed)
  estimate <- observed$estimate
  if (is.nan(estimate)) estimate <- NA_real_
  null_value <- observed$offset
  names(estimate) <- names(null_value) <- method$symbol
  if (observed$is_constant) {
    warn("%s, so the estimate and the p-value are NA.", constant_cause(design))
    p <- no_p_values(engine$distribution)
    statistic <- replace(unit, 1, NA)
    return(list(estimate = estimate, statistic = statistic, p = p, null_value = null_value))
  }
  if (is.na(estimate)) {
    warn("Perfect agreement scores no more than chance here, so the estimate is NA.")
  }
  list(
    estimate = estimate, statistic = unit * observed$value, p = engine_p_values(test$p),
    null_value = null_value
  )
}

# The z statistic. It is NA if the variance is 0, or has no closed form.
standardised <- function(observed) {
  z <- observed$value / observed$sd
  if (is.finite(z) && !any(observed$is_constant)) z else NA_real_
}

test_title <- function(method) {
  method <- unclass(method)
  if (length(method$args) == 0) return(sprintf("%s test", method$title))
  shown <- (if (is_both_ends(method)) method$args$method else method)$args[c("p", "m", "w")]
  if (is.null(unlist(shown))) return(paste(method$title, "test"))
  paste(method$title, "test", format_arguments(shown))
}

shown_top <- function(top) if (all(top == top[1])) top[[1]] else top
