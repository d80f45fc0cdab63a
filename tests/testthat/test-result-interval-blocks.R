normal_blocks <- function(sizes, rho) {
  blocks <- Map("normal_pairs", sizes, rho)
  list(
    x = unlist(lapply(blocks, `[[`, "x")), y = unlist(lapply(blocks, `[[`, "y")),
    block = factor(rep(seq_along(sizes), sizes))
  )
}

over_blocks <- function(data, method, resample = "items", how = "auto") {
  bare_interval(data, method, 200, how, resample)
}

# Kendall's tau has the same mean at every size, so the target is known.
kendall_blocks <- function(sizes, rho, ...) over_blocks(normal_blocks(sizes, rho), "kendall", ...)

from_estimates <- function(estimates, size, how = "auto", side = "two.sided") {
  panel <- panel_of_estimates(estimates, rep(size, length(estimates)), -1)
  found <- panel_intervals(panel, check_interval(0.95, side, NULL, how, NULL, 1))
  list(limits = c(found$low, found$high), stderr = found$stderr)
}

test_that("few, tiny, unequal and unlike blocks are covered", {
  set.seed(1)
  cases <- list(
    list(sizes = rep(100, 3), rho = c(-0.5, 0.3, 0.9)), list(sizes = rep(2, 6), rho = 0),
    list(sizes = c(80, rep(3, 30)), rho = 0.5), list(sizes = rep(12, 5), rho = 0.7)
  )
  for (case in cases) {
    target <- weighted.mean(rep_len(2 / pi * asin(case$rho), length(case$sizes)), case$sizes - 1)
    limits <- replicate(1000, kendall_blocks(case$sizes, case$rho)$limits)
    expect_level(misses(limits, target), at_most = TRUE)
  }
})

test_that("blocks of two have about Jeffreys's interval for their chance of agreeing", {
  set.seed(7)
  for (agreeing in c(0, 10, 50, 90, 100)) {
    limits <- from_estimates(rep(c(1, -1), c(agreeing, 100 - agreeing)), 2)$limits
    jeffreys <- qbeta(c(0.025, 0.975), agreeing + 0.5, 100.5 - agreeing)
    expect_near((limits + 1) / 2, jeffreys, 0.02)
    expect_gt(diff(limits), 0.01)
  }
})

test_that("a few whole blocks get about Student's interval", {
  set.seed(8)
  for (count in c(4, 8, 30)) {
    estimates <- 0.1 + 0.05 * qnorm(ppoints(count))
    expected <- t.test(estimates)$conf.int
    expect_near(from_estimates(estimates, 1000)$limits, expected, 0.05 * diff(expected))
    expect_equal(from_estimates(estimates, 1000, "influence")$limits, as.vector(expected))
  }
})

test_that("many blocks need only their estimates, and symmetric ones get the t interval", {
  estimates <- 0.3 + 0.1 * qnorm(ppoints(10000))
  for (side in c("two.sided", "greater", "less")) {
    expected <- t.test(estimates, alternative = side)
    found <- from_estimates(estimates, 20, side = side)
    expect_equal(found$limits, pmin(pmax(as.vector(expected$conf.int), -1), 1))
    expect_equal(found$stderr, expected$stderr)
  }
})

test_that("one block has the interval of its data", {
  data <- withr::with_seed(2, normal_pairs(30, 0.5))
  found <- withr::with_seed(2, kendall_blocks(30, 0.5))
  expect_equal(found, bare_interval(data, "kendall"))
})

test_that("steep weights get a caveat where the blocks may lack an item at the top of both", {
  set.seed(3)
  method <- wr_geometric(0.5)
  for (resample in c("items", "blocks")) {
    caveat <- function(rho) over_blocks(normal_blocks(rep(100, 10), rho), method, resample)$caveat
    expect_match(caveat(0.1), "hardly any are at the top of both")
    expect_identical(caveat(0.9), NA_character_)
  }
})

test_that("resampling blocks covers the mean of other blocks, which fixed blocks do not", {
  set.seed(4)
  missed <- replicate(1000, {
    data <- normal_blocks(rep(40, 12), sin(pi / 2 * runif(12, -0.2, 0.8)))
    vapply(c("items", "blocks"), function(resample) {
      misses(cbind(over_blocks(data, "kendall", resample)$limits), 0.3)
    }, NA)
  })
  expect_level(missed["blocks", ])
  expect_gt(mean(missed["items", ]), 0.3)
})

test_that("fixed blocks have the standard error of resampling within each, by either method", {
  set.seed(5)
  data <- normal_blocks(c(200, 100, 100), c(0.8, 0, -0.5))
  plain <- replicate(400, {
    by_block <- vapply(split(seq_along(data$x), data$block), function(rows) {
      rows <- sample(rows, replace = TRUE)
      cor(data$x[rows], data$y[rows], method = "spearman")
    }, 0)
    weighted.mean(by_block, c(199, 99, 99))
  })
  for (how in c("auto", "influence")) {
    expect_ratio(over_blocks(data, "spearman", how = how)$stderr, sd(plain), 0.15)
  }
})

test_that("wtest() says what it resampled, and refuses to resample one block", {
  set.seed(6)
  test <- function(..., data = airquality) {
    wtest(Ozone ~ Temp | Month, data, method = "kendall", ...)
  }
  expect_output(print(test(conf.int = TRUE)), "resampled: items")
  whole <- test(resample = "blocks", block.weights = "equal")
  expect_output(print(whole), "resampled: whole blocks")
  expect_equal(whole$stderr, t.test(whole$blocks$estimate)$stderr)
  expect_null(test(resample = "blocks", conf.int = FALSE)$conf.int)
  expect_refusal(test(resample = "blocks", data = airquality[1:31, ]), "at least 2 blocks")
  expect_refusal(wtest(~ Ozone + Temp, airquality, resample = "blocks"), "needs blocks")
  expect_refusal(test(resample = "queries"), "`resample`")
})
