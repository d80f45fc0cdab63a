# The default 95% interval of every statistic on real populations: its coverage, and its interval
# score, of which lower is better, beside those of the plain percentile bootstrap. Then the tests of
# a stated value. For speed this takes 499 resamples. It needs the packages ggplot2, psych and
# survey for their data.
#
# A population is a pair of columns of a large table, from which rows are drawn with replacement.
# The first seven were used to settle the rule, and the others were kept aside.

source(file.path("inst", "bench", "rankers.R"))
samples <- 300

schools <- local({
  utils::data("api", package = "survey", envir = environment())
  get("apipop")
})
returns <- diff(log(datasets::EuStockMarkets))

populations <- lapply(list(
  "diamonds: carat, price" = ggplot2::diamonds[c("carat", "price")],
  "diamonds: depth, table" = ggplot2::diamonds[c("depth", "table")],
  "apipop: meals, api00" = schools[c("meals", "api00")],
  "flchain: kappa, lambda" = survival::flchain[c("kappa", "lambda")],
  "quakes: mag, stations" = datasets::quakes[c("mag", "stations")],
  "returns: DAX, FTSE" = returns[, c("DAX", "FTSE")],
  "bfi: A2, A3" = psych::bfi[c("A2", "A3")],
  "diamonds: x, z" = ggplot2::diamonds[c("x", "z")],
  "apipop: api99, api00" = schools[c("api99", "api00")],
  "nafld1: height, weight" = survival::nafld1[c("height", "weight")],
  "Boston: lstat, medv" = MASS::Boston[c("lstat", "medv")],
  "pbcseq: bili, ast" = survival::pbcseq[c("bili", "ast")],
  "treering: a year, the next" = stats::embed(datasets::treering, 2),
  "bfi: N1, N2" = psych::bfi[c("N1", "N2")]
), function(columns) unname(as.matrix(stats::na.omit(as.data.frame(columns)))))

drawn_rows <- function(population, n) {
  rows <- populations[[population]]
  rows[sample.int(nrow(rows), n, replace = TRUE), ]
}

# The mean of the estimate over samples of n rows.
true_value <- function(population, n, method) {
  many <- drawn_rows(population, n * 4000)
  mean(watched(coefficients_of(many[, 1], many[, 2], n, method))$value, na.rm = TRUE)
}

real_coverage <- function(population, n, method) {
  truth <- true_value(population, n, method)
  intervals <- function(rule) {
    seeded_runs(samples, function() {
      rows <- drawn_rows(population, n)
      test <- watched(
        quick_test(rows[, 1], rows[, 2], method, conf.int = TRUE, nboot = 499, conf.method = rule)
      )
      c(test$value$conf.int, test$warned)
    })
  }
  found <- intervals("auto")
  data.frame(
    truth, judge_intervals(found, truth), warned = mean(found[3, ]),
    plain = judge_intervals(intervals("percentile"), truth)
  )
}

cases <- expand.grid(
  population = names(populations), n = c(15, 40, 120), method = c(built_in_methods, "rbo"),
  stringsAsFactors = FALSE
)
report(for_cases(cases, real_coverage), "intervals")

# How often a 5% test rejects the true value, by its alternative. The `power` is that of "greater"
# against a value that is lower by a third of its distance from the nearer end.
stated_rates <- function(population, n, method) {
  truth <- true_value(population, n, method)
  nulls <- c(truth, truth, truth, truth - (1 - abs(truth)) / 3)
  sides <- c(two.sided = "two.sided", greater = "greater", less = "less", power = "greater")
  rejects <- seeded_runs(samples, function() {
    rows <- drawn_rows(population, n)
    mapply(function(side, null) {
      test <- watched(
        quick_test(rows[, 1], rows[, 2], method, side, null.value = null, nboot = 499)
      )
      test$value$p.value <= 0.05
    }, sides, nulls)
  })
  as.data.frame(t(rowMeans(rejects, na.rm = TRUE)))
}

cases <- expand.grid(
  population = names(populations)[-(1:7)], n = c(40, 120),
  method = c("spearman", "kendall", "topdown", "geometric"), stringsAsFactors = FALSE
)
report(for_cases(cases, stated_rates), "stated-values")
