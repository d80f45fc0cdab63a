# Simulated items in clusters of unlike size, with weights, two covariates and two blocks.
study_data <- function(clusters = 20) {
  id <- rep(seq_len(clusters), rep_len(2:6, clusters))
  n <- length(id)
  d <- data.frame(
    id = id, w = stats::runif(n, 0.3, 3), age = stats::rnorm(n),
    sex = sample(rep_len(c("f", "m"), n)), site = rep_len(1:2, n)
  )
  d$x <- stats::rnorm(clusters)[id] + d$age + stats::rnorm(n)
  d$y <- d$x / 2 + stats::rnorm(clusters)[id] + stats::rnorm(n)
  d$z <- d$x / 2 + stats::rnorm(n)
  d
}

# Simulated systems, each scored on every prompt by a human and two metrics.
scored_systems <- function(systems = 8, prompts = 30) {
  d <- expand.grid(system = letters[seq_len(systems)], prompt = seq_len(prompts))
  quality <- as.integer(d$system) / 3
  noisy <- function(bias) quality + bias * stats::rnorm(systems)[d$system] + stats::rnorm(nrow(d))
  transform(d, human = noisy(0), good = noisy(0.1), poor = noisy(3))
}

weighted_cor <- function(a, b, w) stats::cov.wt(cbind(a, b), w / sum(w), cor = TRUE)$cor[1, 2]

weighted_ranks <- function(x, w) vapply(x, function(own) sum(w[x < own], w[x == own] / 2), 0)

weighted_spearman <- function(x, y, w) weighted_cor(weighted_ranks(x, w), weighted_ranks(y, w), w)

# The derivative of estimate(weights) in the logarithm of the weights of each unit.
unit_derivatives <- function(estimate, w, units = seq_along(w)) {
  vapply(unique(units), function(unit) {
    moved <- function(step) estimate(w * exp(step * (units == unit)))
    (moved(1e-4) - moved(-1e-4)) / 2e-4
  }, 0)
}

# The plain bootstrap's draws, for the arguments of wtest().
plain_draws <- function(formula, data, method, ..., nboot = 1000) {
  spy <- function(x, y, data, cluster, weights, average.by, covariates, covariate.model) {
    read_sample(test_input(), blocked_pair_shape, list(as_statistic(method)))
  }
  panel <- sample_panel(spy(formula, data, ...), as_statistic(method), no_blocking, 1)
  panel_draws(panel, list(how = "percentile", nboot = nboot, threads = 1))$plain[, 1]
}

drawn_clusters <- function(d, labels) {
  rows <- split(seq_len(nrow(d)), labels)
  d[unlist(sample(rows, replace = TRUE)), ]
}

seeded <- function(code) withr::with_seed(1, suppressWarnings(code, classes = "wtest_coverage"))
