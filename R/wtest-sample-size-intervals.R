# The sample size for the width of an interval, or for the power of a test of `null.value`. Each
# simulated sample gets the interval that wtest() would give it.

least_planned <- 5

# `goal` has the `target` and `conf.method`, and a `conf.level` or a `null.value`.
size_for_interval <- function(study, goal, max_n) {
  if (study$is_published) abort("design = \"published\" has no intervals. Leave `design` out.")
  goal$is_width <- is.null(goal$null.value)
  samples_at <- interval_simulation(study, goal)
  side <- if (goal$is_width) -1 else 1
  reaches <- function(n) {
    n >= least_planned && isTRUE(side * (samples_at(n)$mean - goal$target) >= 0)
  }
  # Finer steps would be lost in the simulation's error.
  n <- first_reaching(reaches, max_n, resolution = 0.02)
  found <- samples_at(min(n, max_n), is_final = n <= max_n)
  if (n > max_n) abort_out_of_reach(goal, found, max_n)
  if (mean(!is.na(found$caveats)) > 0.5) {
    warn_coverage(stats::na.omit(found$caveats)[1], "At this size the interval may be too narrow")
  }
  ends <- n * size_ratios(found$mean + c(1, -1) * stats::qnorm(0.975) * found$se, study, goal)
  lower <- max(min(floor(ends), n), least_planned)
  if (!is.na(lower) && is.null(untied_statistic(study$methods[[1]], lower))) lower <- n
  own <- if (goal$is_width) {
    list(width = found$mean, se = found$se, conf.level = goal$conf.level)
  } else {
    list(
      power = found$mean, se = found$se, null.value = goal$null.value, sig.level = study$alpha,
      alternative = study$alternative
    )
  }
  c(
    list(n = n, n.lower = lower, n.upper = max(ceiling(ends), n)), own,
    list(estimate = found$estimate, count = found$count)
  )
}

# By the square root law: the size that reaches the target, over one that gives these `values`.
size_ratios <- function(values, study, goal) {
  if (goal$is_width) return((values / goal$target)^2)
  critical <- limit_deviate(list(level = 1 - study$alpha, alternative = study$alternative))
  shift <- function(power) pmax(critical + stats::qnorm(pmin(pmax(power, 0), 0.999)), 0)
  (shift(goal$target) / shift(values))^2
}

abort_out_of_reach <- function(goal, found, max_n) {
  if (goal$is_width) {
    abort(
      "`width` = %s is out of reach: at `max_n` = %s the mean width is %s. Raise `max_n`.",
      format(goal$target), show_count(max_n), format(found$mean, digits = 3)
    )
  }
  abort(
    "`power` = %s is out of reach: at `max_n` = %s the power is %s. The statistic is about %s under
    this `model`, against a `null.value` of %s. Check those and `alternative`, or raise `max_n`.",
    format(goal$target), show_count(max_n), format(found$mean, digits = 3),
    format(found$estimate, digits = 3), format(goal$null.value)
  )
}

# Returns a function of n that summarises its samples. It draws more until their mean is clearly on
# one side of the target, or has a standard error of 1%, or they are as many as can be afforded.
interval_simulation <- function(study, goal) {
  draw <- interval_sampler(study, goal)
  drawn <- new.env()
  function(n, is_final = FALSE) {
    most <- min(study$nsim, max(5e5 %/% n, 100))
    key <- format(n)
    repeat {
      found <- summary_of_samples(drawn[[key]], goal)
      is_clear <- !is_final && abs(found$mean - goal$target) > 3 * found$se_at_target
      is_precise <- found$count >= 100 && found$se <= 0.01 * if (goal$is_width) goal$target else 1
      if (found$count >= most || isTRUE(is_clear || is_precise)) return(found)
      count <- min(max(found$count %/% 2, 20), most - found$count)
      more <- tryCatch(replicate(count, draw(n), FALSE), wtest_too_few = function(e) NULL)
      if (is.null(more)) return(found)
      assign(key, c(drawn[[key]], more), drawn)
    }
  }
}

summary_of_samples <- function(samples, goal) {
  field <- function(name) c(unlist(lapply(samples, `[[`, name)), if (is.null(samples)) NA_real_)
  values <- field("value")
  count <- length(samples)
  se <- stats::sd(values) / sqrt(count)
  list(
    mean = mean(values), se = se, count = count, caveats = field("caveat"),
    estimate = mean(field("estimate"), na.rm = TRUE),
    se_at_target = if (goal$is_width) se else sqrt(goal$target * (1 - goal$target) / count)
  )
}

# Returns a function of n that draws one sample. Its `value` is the interval's width, or whether the
# interval leaves out the null value. A sample without an interval rules out nothing.
interval_sampler <- function(study, goal) {
  null <- goal$null.value
  level <- goal$conf.level %||% (1 - study$alpha)
  alternative <- if (is.null(null)) "two.sided" else study$alternative
  asked <- check_interval(level, alternative, NULL, goal$conf.method, NULL, study$threads)
  # With ten resamples in its tail, a limit has little bias. wtest() itself draws 2000.
  asked$nboot <- round(min(max(10 / stats::pnorm(-limit_deviate(asked)), 400), 2000)) - 1
  simulator <- call_model("simulator", study$model)
  function(n) {
    pairs <- draw_pairs(simulator, n)
    panel <- new_panel(pairs$x, cbind(pairs$y), NULL, study$methods[[1]], no_blocking, 1)
    check_null_value(null, panel$range)
    found <- panel_intervals(panel, asked)
    limits <- if (is.na(found$low + found$high)) panel$range else c(found$low, found$high)
    list(
      value = if (is.null(null)) diff(limits) else as.double(null < limits[1] || null > limits[2]),
      estimate = panel$estimates[1], caveat = found$caveat
    )
  }
}
