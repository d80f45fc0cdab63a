#' The best of several statistics, with one valid p-value
#'
#' Trying several statistics or cuts and reporting the smallest p-value rejects too often. This test
#' takes that smallest p-value as its statistic, and finds how often the same search does as well on
#' permuted data. All the statistics share the permutations, so little is lost when they are alike.
#'
#' @inheritParams wtest
#' @param methods List of statistics or their names, or a character vector. The default is
#'   [wr_weighted_spearman()] at the cuts that Shieh, Bai and Tsai tried: `p` = 0.1, 0.2, 0.3 and
#'   0.5, less any that keeps no item.
#' @param nsim Integer. The number of permutations. They are all kept, so `nsim` times the number of
#'   statistics may be at most 5e7.
#' @param ... Must be empty.
#' @return A result like that of [wtest()]. `best` names the statistic that won, `estimate` is its
#'   coefficient, which the search has biased, and `statistic` is its own p-value. `candidates` is a
#'   data frame with the `method`, `estimate` and unadjusted `p.value` of each.
#' @inherit wr_weighted_spearman references
#' @examples
#' set.seed(1)
#' result <- wtest_adaptive(USArrests$UrbanPop, USArrests$Rape, nsim = 1e4)
#' result
#' result$candidates
#' @export
wtest_adaptive <- function(x, y, methods = NULL, alternative = c("two.sided", "greater", "less"),
                           top = "largest", nsim = 1e5, na.action = na.omit, threads = NULL, ...,
                           digits = Inf) {
  check_no_dots(...)
  data_name <- paste(name_of(substitute(x)), "and", name_of(substitute(y)))
  is_default <- is.null(methods)
  methods <- as_statistics(methods %||% lapply(c(0.1, 0.2, 0.3, 0.5), wr_weighted_spearman))
  alternative <- check_alternative(alternative)
  engine <- check_engine(
    "auto", if (!missing(nsim)) check_nsim(nsim, 5e7 %/% length(methods)), threads
  )
  data <- ranked_data(
    x, y, methods, if (!missing(top)) check_top(top), if (!missing(na.action)) na.action,
    engine$threads, check_digits(digits)
  )
  n <- data$ranks$n
  if (is_default) methods <- Filter(function(method) items_in_share(n, method$args$p) > 0, methods)

  designs <- lapply(methods, function(method) new_design(scores_for(method, n), data$ranks))
  observed <- do.call(
    rbind, lapply(designs, function(design) list2DF(cpp_describe(design, data$ranks$arrangement)))
  )
  search <- if (all(observed$is_constant)) {
    warn("%s, so the estimate and the p-value are NA.", constant_cause(designs[[1]]))
    list(p = no_p_values("montecarlo"), own = rep(NA_real_, length(methods)), best = 1)
  } else {
    smallest_p_search(designs, observed, alternative, engine)
  }

  estimates <- replace(observed$estimate, is.nan(observed$estimate), NA)
  best <- search$best
  result <- new_result(
    sprintf("Adaptive rank test over %d statistics", length(methods)),
    stats::setNames(estimates[best], methods[[best]]$symbol), c("smallest p" = search$own[best]),
    search$p, alternative, data_name, n, data$dropped, shown_top(data$top),
    details = list(kind = "pairs", method = methods[[best]], ranks = data$ranks, names = data$names)
  )
  result$best <- if (is.na(result$p.value)) NA_character_ else names(methods)[best]
  result$candidates <- data.frame(
    method = names(methods), estimate = estimates, p.value = search$own
  )
  result
}

# The data count as one more permutation, so that the search treats them all alike.
smallest_p_search <- function(designs, observed, alternative, engine) {
  steps <- cpp_shared_draws(designs, NULL, 1)
  nsim <- min(choose_nsim(engine, designs[[1]]$n, steps), 5e7 %/% length(designs))
  draws <- matrix(cpp_shared_draws(designs, new_run(nsim), engine$threads), ncol = nsim)
  smallest <- Inf
  own <- rep(NA_real_, length(designs))
  for (k in which(!observed$is_constant)) {
    counts <- as_extreme_counts(
      c(observed$value[k], draws[k, ]), observed$tolerance[k], alternative
    )
    smallest <- pmin(smallest, counts)
    own[k] <- min(counts[1] / (nsim + 1), 1)
  }
  list(
    p = simulated_p_values(sum(smallest[-1] <= smallest[1]), nsim), own = own,
    best = order(own, -abs(observed$value / observed$sd))[1]
  )
}

# For each value, its p-value among all of them, times their number.
as_extreme_counts <- function(values, tolerance, alternative) {
  sorted <- order(values)
  ascending <- values[sorted]
  lower <- findInterval(ascending + tolerance, ascending)
  upper <- length(values) - findInterval(ascending - tolerance, ascending)
  replace(
    values, sorted,
    switch(alternative, greater = upper, less = lower, two.sided = 2 * pmin(lower, upper))
  )
}
