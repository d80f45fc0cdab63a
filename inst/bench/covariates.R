# Size, power and coverage with covariates, by the probit model. `linear` is the size of the usual
# partial correlation.

source(file.path("inst", "bench", "study-designs.R"))

cases <- expand.grid(
  method = c("spearman", "topdown"), outcome = names(outcome_levels),
  covariate = names(confounders), n = c(40, 300), stringsAsFactors = FALSE
)
report(for_cases(cases[4:1], function(n, covariate, outcome, method) {
  test <- function(data, conf.int, model = "probit") {
    wtest(
      data$x, data$y, method, covariates = data$z, covariate.model = model, conf.int = conf.int,
      nboot = 199, threads = 1
    )
  }
  judge_study(
    confounded_design(n, covariate, outcome), test, function(data) test(data, FALSE)$estimate,
    list(linear = function(data) test(data, FALSE, "linear")), 3 / sqrt(n),
    c(size = 1000, coverage = 200, truth = 600)
  )
}), "covariates")
