# A law is a null distribution on the scale of the value. Its `kind` is one of:
#   table       every atom, exact or simulated
#   tails       exact, but computed only at the values asked for
#   counts      simulated, but counted only at the values asked for
#   curve       a smooth map from the value to a normal deviate, for both approximations

# If `values` are given, the law need only serve for those. A curve need only cover `reach`.
null_law <- function(design, moments, engine, values = NULL, budget = auto_steps,
                     count = max(length(values), 1), reach = values %||% c(-Inf, Inf)) {
  kind <- choose_engine(design, engine$distribution, count, budget)
  law <- switch(kind,
    table = cached(
      list("table", design), c(list(kind = "table"), cpp_exact_table(design, engine$threads))
    ),
    tails = list(kind = "tails", design = design),
    saddlepoint = saddlepoint_law(design, moments$sd, range(reach), engine$threads),
    asymptotic = list(kind = "curve", step = 0),
    montecarlo = simulated_law(design, moments$tolerance, engine, is_whole = is.null(values))
  )
  law$distribution <- if (kind == "table" || kind == "tails") "exact" else kind
  law$sd <- moments$sd
  law$tolerance <- moments$tolerance
  law
}

simulated_law <- function(design, tolerance, engine, is_whole) {
  run <- new_run(choose_nsim(engine, design$n, cpp_sampler_steps(design)))
  if (!is_whole) return(c(list(kind = "counts", design = design), run))
  check_nsim(run$nsim, highest = 5e7)
  draws <- sort(cpp_null_draws(design, run, engine$threads))
  last <- c(which(diff(draws) > tolerance), run$nsim)
  counts <- diff(c(0, last))
  list(
    kind = "table", value = draws[last], log_mass = log(counts / run$nsim),
    log_lower = log(last / run$nsim), log_upper = log((run$nsim - last + counts) / run$nsim),
    nsim = run$nsim
  )
}

# `log_lower` and `log_upper` at each value. Both include the value itself.
law_tails <- function(law, values, threads) {
  switch(law$kind,
    table = list(
      log_lower = c(-Inf, law$log_lower)[findInterval(values + law$tolerance, law$value) + 1],
      log_upper = c(law$log_upper, -Inf)[findInterval(values - law$tolerance, law$value) + 1]
    ),
    tails = cpp_exact_tails(law$design, values, threads),
    counts = {
      counts <- cpp_null_counts(law$design, values, law, threads)
      list(log_lower = log(counts$lower / law$nsim), log_upper = log(counts$upper / law$nsim))
    },
    curve = list(
      log_lower = stats::pnorm(curve_deviate(law, values + law$step / 2), log.p = TRUE),
      log_upper = stats::pnorm(-curve_deviate(law, values - law$step / 2), log.p = TRUE)
    )
  )
}

law_p_values <- function(law, values, alternative, threads) {
  tails <- law_tails(law, values, threads)
  log_tail <- switch(alternative,
    greater = tails$log_upper,
    less = tails$log_lower,
    two.sided = pmin.int(tails$log_lower, tails$log_upper)
  )
  sides <- if (alternative == "two.sided") 2 else 1
  if (is.null(law$nsim)) return(p_values(log_tail + log(sides), law$distribution))
  simulated_p_values(round(exp(log_tail) * law$nsim), law$nsim, sides)
}

# The fields of a result that describe its p-value.
p_values <- function(log_p, distribution) {
  log_p[log_p > -1e-14] <- 0
  list(
    p.value = exp(log_p), log.p = log_p, distribution = distribution, mc.se = NA_real_,
    nsim = NA_real_
  )
}

# `count` of the replicates were at least as extreme as the data.
simulated_p_values <- function(count, nsim, sides = 1) {
  tail <- (count + 1) / (nsim + 1)
  p <- pmin.int(sides * tail, 1)
  list(
    p.value = p, log.p = log(p), distribution = "montecarlo",
    mc.se = sides * sqrt(tail * (1 - tail) / nsim), nsim = nsim
  )
}

no_p_values <- function(distribution) {
  p_values(NA_real_, if (distribution == "auto") "exact" else distribution)
}
