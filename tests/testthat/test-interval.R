interval <- function(data, ...) {
  as.vector(wtest(data$x, data$y, ..., conf.int = TRUE, nsim = 1)$conf.int)
}

test_that("Kendall's interval is that of the delta method, computed from all pairs", {
  set.seed(1)
  n <- 40
  for (levels in tie_patterns(4)) {
    data <- sample_pairs(n, levels)
    off <- diag(n) == 0
    s <- signs(data$x) * signs(data$y)
    u <- signs(data$x)^2
    v <- signs(data$y)^2
    k <- min(lengths(lapply(data, unique)))
    kernels <- list(
      a = s, c = s * (n - 1) * k / (n * (k - 1)),
      b = (s - mean(s[off]) / 2 * (u / mean(u[off]) + v / mean(v[off]))) / sqrt(
        mean(u[off]) * mean(v[off])
      )
    )
    for (variant in names(kernels)) {
      h <- (kernels[[variant]] - mean(kernels[[variant]][off])) * off
      variance <- 2 / (n * (n - 1)) * (2 * (n - 2) * mean(
        (rowSums(h) / (n - 1))^2
      ) + mean(h[off]^2))
      expected <- wcor(data$x, data$y, wr_kendall(variant)) +
        qnorm(c(0.025, 0.975)) * sqrt(variance)
      expect_equal(interval(data, wr_kendall(variant)), expected)
    }
  }
})

test_that("intervals stay within -1 and 1, and are one-sided for a one-sided test", {
  data <- list(x = c(1:6) / 2, y = c(1:4, 6, 5))
  expect_identical(interval(data, "kendall")[2], 1)
  set.seed(2)
  data <- sample_pairs(50)
  for (method in c("kendall", "topdown")) {
    both <- withr::with_seed(1, interval(data, method, conf.level = 0.9))
    expect_equal(withr::with_seed(1, interval(data, method, "greater")), c(both[1], 1))
    expect_equal(withr::with_seed(1, interval(data, method, "less")), c(-1, both[2]))
  }
})

test_that("the bootstrap draws what resampling rows in R draws", {
  set.seed(3)
  data <- sample_pairs(25, c(10, Inf))
  ranks <- rank_pairs(data, c("largest", "largest"), 1)
  for (method in all_statistics(25)[c("topdown", "tau_w", "ap", "vigna", "matrix")]) {
    draws <- cpp_bootstrap(
      new_design(scores_for(method, 25), ranks), ranks$arrangement, new_run(4000), 2
    )
    plain <- replicate(1000, {
      rows <- sample(25, replace = TRUE)
      suppressWarnings(wcor(data$x[rows], data$y[rows], method))
    })
    expect_gt(suppressWarnings(ks.test(round(draws, 9), round(plain, 9)))$p.value, 1e-3)
  }
})
