# Size, power and coverage with clusters and with sampling weights, alone and combined with blocks
# and covariates. `ignored` is the size of the test that leaves all those out.

source(file.path("inst", "bench", "study-designs.R"))

runs <- c(size = 1000, coverage = 500, truth = 1500)
methods <- c("spearman", "kendall", "topdown")

# `arguments` are those of wtest() that describe the study.
judge_arguments <- function(design, method, arguments, rho, formula = y ~ x) {
  run <- function(data, ...) do.call(wtest, c(list(formula, data, method = method), arguments, ...))
  ignored <- function(data) {
    wtest(data$x, data$y, method, distribution = "montecarlo", nsim = 199, threads = 1)
  }
  estimate <- function(data) {
    if (!identical(formula[[3]], quote(x))) return(run(data, nboot = 100, threads = 1)$estimate)
    do.call(wcor, c(list(y ~ x, data, method = method), arguments[names(arguments) != "cluster"]))
  }
  test <- function(data, ...) run(data, nboot = 399, threads = 1)
  judge_study(design, test, estimate, list(ignored = ignored), rho, runs)
}

cases <- expand.grid(
  method = methods, sizes = names(cluster_sizes), clusters = c(10, 20, 50, 200),
  stringsAsFactors = FALSE
)
report(for_cases(cases[3:1], function(clusters, sizes, method) {
  design <- clustered_design(clusters, sizes)
  judge_arguments(design, method, list(cluster = "id"), 2 / sqrt(clusters + 5))
}), "clusters")

cases <- expand.grid(
  method = methods, selection = names(sampling_chances), n = c(100, 400), stringsAsFactors = FALSE
)
report(for_cases(cases[3:1], function(n, selection, method) {
  judge_arguments(weighted_design(n, selection), method, list(weights = "w"), 3.5 / sqrt(n))
}), "weights")

# 40 clusters, whose weights depend on their mean of x times y. A covariate z, half of which lies
# between the clusters, moves both. So does the block: one of three visits, or of four sites.
everything <- function(has) {
  function(rho) {
    data <- clustered_design(120, "2 to 8")(rho)
    data$w <- if ("weights" %in% has) 1 + 4 * (stats::ave(data$x * data$y, data$id) < 0) else 1
    is_sampled <- stats::runif(120) * data$w[match(1:120, data$id)] < 1
    data <- data[data$id %in% utils::head(which(is_sampled), 40), ]
    data$z <- stats::rnorm(120)[data$id] + stats::rnorm(nrow(data))
    data$block <- if ("sites" %in% has) data$id %% 4 else seq_len(nrow(data)) %% 3
    shift <- ("covariates" %in% has) * data$z + any(c("sites", "visits") %in% has) * data$block
    data[c("x", "y")] <- data[c("x", "y")] + shift
    data
  }
}

runs <- c(size = 500, coverage = 300, truth = 600)
cases <- expand.grid(
  method = c("spearman", "topdown"),
  with = c("weights", "covariates", "sites", "visits", "weights, covariates, visits"),
  stringsAsFactors = FALSE
)
report(for_cases(cases[2:1], function(with, method) {
  has <- strsplit(with, ", ")[[1]]
  arguments <- list(cluster = "id", weights = "w", covariates = "z")
  arguments <- arguments[names(arguments) %in% c("cluster", has)]
  formula <- if (any(c("sites", "visits") %in% has)) y ~ x | block else y ~ x
  judge_arguments(everything(has), method, arguments, 0.3, formula)
}), "combined")
