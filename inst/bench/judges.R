# wtest_concordance() with missing ratings: the size and power of its test, and the coverage of its
# intervals. Needs the psych package for one real population.

source(file.path("inst", "bench", "rankers.R"))

# The judges' own tests would take most of the time, and play no part here.
utils::assignInNamespace("judge_table", function(...) NULL, "wranktest")

# NULL if too little is left to test.
concordance <- function(x, method, incomplete = "keep", nsim = 1, ...) {
  tryCatch(
    suppressWarnings(wtest_concordance(
      x, method, "largest", "montecarlo", nsim, threads = 1, incomplete = incomplete, ...
    )),
    wtest_too_few = function(e) NULL
  )
}

# A column for each of the `loadings`, which are the judges' correlations with the items' `truth`.
judged <- function(truth, loadings, missing = 0, levels = Inf) {
  noise <- normal_columns(length(truth), length(loadings))
  x <- coarse(outer(truth, loadings) + t(t(noise) * sqrt(1 - loadings^2)), levels)
  replace(x, stats::runif(length(x)) < missing, NA)
}

judges_of_size <- c("10" = 30, "20" = 200, "43" = 12, "200" = 10)

size_and_power <- function(items, missing, method) {
  judges <- judges_of_size[[format(items)]]
  levels <- if (method == "spearman") 5 else Inf
  draw <- function(rho) judged(simulated(items), rep(sqrt(rho), judges), missing, levels)
  rejects <- function(result) isTRUE(result$p.value <= 0.05)
  null <- replicate(5000, {
    result <- concordance(draw(0), method, nsim = 199)
    limit <- if (!is.null(result)) stats::qchisq(0.95, result$parameter)
    c(rejects(result), isTRUE(result$statistic > limit))
  })
  power <- replicate(1000, {
    x <- draw(8 / ((judges - 1) * sqrt(items)))
    vapply(c("keep", "drop.items"), function(how) rejects(concordance(x, method, how, 199)), TRUE)
  })
  data.frame(
    judges, size = mean(null[1, ]), asymptotic = mean(null[2, ]), power = mean(power[1, ]),
    dropping = mean(power[2, ])
  )
}

evenly <- function(n) stats::qnorm(stats::ppoints(n))
personality <- t(as.matrix(psych::bfi[1:25]))
rownames(personality) <- NULL

# Each draws so many judges of the same items.
populations <- list(
  "weak, 10 items" = function(count) judged(evenly(10), rep(0.4, count)),
  "strong, 50 items" = function(count) judged(evenly(50), rep(0.9, count)),
  "one in ten at random, 50 items" = function(count) {
    judged(evenly(50), 0.9 * (stats::runif(count) > 0.1))
  },
  "one in five contrary, 20 items" = function(count) {
    judged(evenly(20), ifelse(stats::runif(count) < 0.2, -0.8, 0.8))
  },
  "five grades, 40% missing, 20 items" = function(count) {
    judged(evenly(20), rep(0.7, count), 0.4, 5)
  },
  "psych::bfi, 25 items" = function(count) {
    personality[, sample.int(ncol(personality), count, replace = TRUE)]
  }
)

# `ranks` are the true ones, if the items are fixed.
coverage_of <- function(draw, method, resample, ranks = NULL) {
  estimates <- replicate(2000, concordance(draw(), method)$estimate)
  truth <- mean(estimates)
  runs <- replicate(500, {
    result <- concordance(draw(), method, conf.int = TRUE, resample = resample, nboot = 499)
    items <- result$consensus
    own <- if (is.null(ranks)) NA else rank(ranks[items$item])
    c(
      result$conf.int[1] <= truth && truth <= result$conf.int[2], diff(result$conf.int),
      all(items$rank.low <= own & own <= items$rank.high),
      mean(items$rank.high - items$rank.low) / (nrow(items) - 1)
    )
  })
  means <- rowMeans(runs)
  data.frame(
    coefficient = truth, coverage = means[1], width = means[2],
    ideal = diff(stats::quantile(estimates, c(0.025, 0.975), names = FALSE)),
    rank_coverage = means[3], rank_width = if (is.null(ranks)) NA else means[4]
  )
}

new_judges <- function(population, judges, method) {
  consensus <- concordance(populations[[population]](2e5), method)$consensus
  draw <- function() populations[[population]](judges)
  coverage_of(draw, method, "judges", order(consensus$item))
}

new_items <- function(loading, items, judges, method) {
  draw <- function() judged(simulated(items), rep(loading, judges), 0.2)
  coverage_of(draw, method, "items")[c("coefficient", "coverage", "width", "ideal")]
}

over_grid <- function(f, ...) {
  for_cases(expand.grid(..., method = c("topdown", "spearman"), stringsAsFactors = FALSE), f)
}

report(
  over_grid(size_and_power, items = as.double(names(judges_of_size)), missing = 1:5 / 5 - 0.1),
  "judges-size"
)
report(
  over_grid(new_judges, population = names(populations), judges = c(8, 20, 50, 200)),
  "judges-coverage"
)
report(
  over_grid(new_items, loading = c(0.4, 0.9), items = c(10, 30, 100), judges = c(8, 40)),
  "judges-items"
)
