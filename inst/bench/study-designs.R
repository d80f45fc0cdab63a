# Simulated studies with clusters, sampling weights or covariates, and how a test of them is judged.
# Each design is a function of the latent correlation `rho`, and gives a data frame with x and y.

source(file.path("inst", "bench", "rankers.R"))

related_normals <- function(n, rho) {
  x <- stats::rnorm(n)
  cbind(x = x, y = rho * x + sqrt(1 - rho^2) * stats::rnorm(n))
}

# Both have a mean of about 5.
cluster_sizes <- list(
  "2 to 8" = function(count) sample(2:8, count, TRUE),
  skewed = function(count) ceiling(stats::rlnorm(count, 1, 1))
)

# Half of the variance of x, and of y, lies between the clusters.
clustered_design <- function(count, sizes) {
  function(rho) {
    id <- rep(seq_len(count), cluster_sizes[[sizes]](count))
    values <- related_normals(count, rho)[id, ] + related_normals(length(id), rho)
    data.frame(values / sqrt(2), id = id)
  }
}

# The chance that a pair of the population is sampled. Its weight is the inverse.
sampling_chances <- list(
  "x + y" = function(x, y) 0.1 + 0.9 * stats::plogis(2 * (x + y)),
  "x times y" = function(x, y) 0.1 + 0.9 * stats::plogis(2 * x * y),
  "tops are rare" = function(x, y) ifelse(x > 0.5 & y > 0.5, 0.15, 1),
  "unrelated" = function(x, y) pmin(stats::rlnorm(length(x), -2, 0.8), 1)
)

weighted_design <- function(n, selection) {
  function(rho) {
    pool <- data.frame(related_normals(20 * n, rho))
    pool$w <- 1 / sampling_chances[[selection]](pool$x, pool$y)
    pool[sample(which(stats::runif(20 * n) * pool$w < 1), n), ]
  }
}

# Each gives a covariate z, and its effects on x and on y.
confounders <- list(
  straight = function(n) with(list(z = stats::rnorm(n)), data.frame(z, x = z, y = z)),
  strong = function(n) with(list(z = stats::rnorm(n)), data.frame(z, x = 3 * z, y = 3 * z)),
  curved = function(n) with(list(z = stats::runif(n, -2, 2)), data.frame(z, x = z^2, y = abs(z))),
  skewed = function(n) with(list(z = stats::rlnorm(n)), data.frame(z, x = log(z), y = sqrt(z))),
  factor = function(n) {
    z <- sample(4, n, TRUE, c(0.4, 0.3, 0.2, 0.1))
    data.frame(z = letters[z], x = c(0, 2, 1, -1)[z], y = c(0, 1, 2, -1)[z])
  }
)

outcome_levels <- c(continuous = Inf, graded = 5, binary = 2)

confounded_design <- function(n, covariate, outcome) {
  function(rho) {
    data <- confounders[[covariate]](n)
    latent <- data[c("x", "y")] + related_normals(n, rho)
    data[c("x", "y")] <- lapply(latent, in_levels, outcome_levels[[outcome]])
    data
  }
}

# `test` gives a result for a design's data, and `others` are tests to set beside it. Power and
# coverage are at this `rho`. The truth is the mean of the estimate, which `estimate` gives quickly.
judge_study <- function(design, test, estimate, others, rho, runs) {
  rejects <- function(test, data) isTRUE(watched(test(data))$value$p.value <= 0.05)
  null <- seeded_runs(runs[["size"]], function() {
    data <- design(0)
    own <- watched(test(data, FALSE))
    c(
      size = isTRUE(own$value$p.value <= 0.05), vapply(others, rejects, TRUE, data),
      warned = own$warned
    )
  })
  truth <- mean(replicate(runs[["truth"]], watched(estimate(design(rho)))$value), na.rm = TRUE)
  related <- seeded_runs(runs[["coverage"]], function() {
    result <- watched(test(design(rho), TRUE))$value
    c(result$conf.int, isTRUE(result$p.value <= 0.05))
  })
  data.frame(
    t(rowMeans(null)), rho = rho, power = mean(related[3, ]), truth = truth,
    judge_intervals(related[1:2, ], truth), width = mean(related[2, ] - related[1, ], na.rm = TRUE)
  )
}
