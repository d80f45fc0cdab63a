# Kendall's tau has the same mean at every size, so the target is known.
kendall_blocks <- function(sizes, rho, alternative = "two.sided") {
  blocks <- Map("normal_pairs", sizes, rho)
  estimates <- vapply(blocks, function(block) cor(block$x, block$y, method = "kendall"), 0)
  block_interval(
    estimates, sizes - 1, function(k) blocks[[k]], wr_kendall(), alternative, 0.95, NULL, 1
  )
}

from_estimates <- function(estimates, weights = rep(1, length(estimates)), side = "two.sided") {
  block_interval(estimates, weights, function(k) stop("unused"), wr_kendall(), side, 0.95, NULL, 1)
}

test_that("few, tiny, unequal and unlike blocks are covered", {
  set.seed(1)
  cases <- list(
    list(sizes = rep(100, 3), rho = c(-0.5, 0.3, 0.9)), list(sizes = rep(2, 6), rho = 0),
    list(sizes = c(80, rep(3, 30)), rho = 0.5), list(sizes = rep(12, 5), rho = 0.7)
  )
  for (case in cases) {
    target <- weighted.mean(rep_len(2 / pi * asin(case$rho), length(case$sizes)), case$sizes - 1)
    limits <- replicate(150, kendall_blocks(case$sizes, case$rho)$limits)
    expect_gte(share_covering(limits, target), 0.9)
  }
})

test_that("blocks of two are covered at every chance of agreeing", {
  for (count in c(30, 100)) {
    agreeing <- 0:count
    limits <- sapply(agreeing, function(k) from_estimates(rep(c(1, -1), c(k, count - k)))$limits)
    for (chance in c(0.01, 0.1, 0.5, 0.8, 0.9, 0.95, 0.97, 0.995)) {
      covers <- limits[1, ] <= 2 * chance - 1 & 2 * chance - 1 <= limits[2, ]
      expect_gte(sum(dbinom(agreeing, count, chance)[covers]), 0.93)
    }
  }
})

test_that("many blocks need only their estimates, and symmetric ones get the t interval", {
  estimates <- 0.3 + 0.1 * qnorm(ppoints(10000))
  for (side in c("two.sided", "greater", "less")) {
    expected <- t.test(estimates, alternative = side)
    found <- from_estimates(estimates, side = side)
    expect_equal(found$limits, pmin(pmax(as.vector(expected$conf.int), -1), 1))
    expect_equal(found$stderr, expected$stderr)
  }
})

test_that("one block has the interval of its data", {
  data <- withr::with_seed(2, normal_pairs(30, 0.5))
  found <- withr::with_seed(2, kendall_blocks(30, 0.5))
  expect_equal(found[c("limits", "stderr")], bare_interval(data, "kendall"))
})
