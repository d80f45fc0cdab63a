triples <- function(n, rho_y, rho_z = rho_y) {
  x <- rnorm(n)
  list(
    x = x, y = rho_y * x + sqrt(1 - rho_y^2) * rnorm(n),
    z = rho_z * x + sqrt(1 - rho_z^2) * rnorm(n)
  )
}

compare <- function(data, ..., nboot = 199) {
  suppressWarnings(
    wtest_compare(data$x, data$y, data$z, ..., nboot = nboot, threads = 1), classes = "wtest_size"
  )
}

test_that("the estimate is the difference of the coefficients, whatever the order of the rows", {
  set.seed(1)
  data <- lapply(triples(40, 0.8, 0.4), round, 1)
  rows <- sample(40)
  for (method in all_statistics(40)) {
    result <- withr::with_seed(1, compare(data, method))
    both <- c(wcor(data$x, data$y, method), wcor(data$x, data$z, method))
    expect_equal(unname(c(result$coefficients, result$estimate)), c(both, both[1] - both[2]))
    turned <- Map(function(values, sign) sign * values[rows], data, c(1, -1, 1))
    again <- withr::with_seed(1, compare(turned, method, top = c("largest", "smallest", "largest")))
    expect_identical(again[c("p.value", "conf.int")], result[c("p.value", "conf.int")])
  }
})

test_that("the interval leaves out 0 just when the test rejects", {
  set.seed(2)
  rejected <- replicate(150, {
    alternative <- sample(c("two.sided", "greater", "less"), 1)
    level <- sample(c(0.6, 0.9, 0.95), 1)
    method <- sample(c("kendall", "topdown", "weighted_kendall"), 1)
    result <- compare(triples(25, 0.7, runif(1)), method, alternative, conf.level = level)
    rejects <- result$p.value <= 1 - level + 1e-12
    expect_identical(result$conf.int[1] > 0 || result$conf.int[2] < 0, rejects)
    rejects
  })
  expect_near(mean(rejected), 0.5, 0.35)
})

test_that("the test holds its size, and the interval covers a known difference", {
  set.seed(3)
  for (method in list("topdown", wr_weighted_kendall(m = 20))) {
    expect_level(replicate(1000, compare(triples(30, 0.6), method)$p.value) <= 0.05)
  }
  limits <- replicate(1000, compare(triples(40, 0.9, 0.5), "kendall")$conf.int)
  expect_level(misses(limits, 2 / pi * (asin(0.9) - asin(0.5))))
})

test_that("the standard error is that of resampling rows in R", {
  set.seed(4)
  data <- as.data.frame(triples(50, 0.8, 0.5))
  plain <- replicate(1500, -diff(cor(data[sample(50, replace = TRUE), ], method = "s")[1, 2:3]))
  expect_ratio(compare(data, "spearman", nboot = 4000)$stderr, sd(plain), 0.08)
})

test_that("it warns where no difference could be significant, and not otherwise", {
  set.seed(5)
  data <- triples(60, 0.6)
  test <- function(x = data$x, y = data$y, z = data$z, ...) wtest_compare(x, y, z, ...)
  expect_caveat <- function(code, why) expect_warning(code, why, class = "wtest_size")
  expect_silent(test())
  expect_silent(test(data$x[1:12], data$y[1:12], data$z[1:12]))
  expect_caveat(test(data$x[1:3], data$x[1:3], -data$x[1:3]), "too few items")
  expect_caveat(test(z = replace(data$y, order(data$y)[1:2], sort(data$y)[2:1])), "too few items")
  expect_caveat(test(conf.level = 0.999, nboot = 100), "Raise `nboot`")
  expect_caveat(same <- test(z = exp(data$y)), "agree wherever")
  expect_identical(same$p.value, 1)
  expect_warning(constant <- test(z = rep(1, 60)), "`z` is constant")
  expect_identical(c(constant$p.value, constant$conf.int), rep(NA_real_, 3))
})

test_that("a stated difference is rejected just when the interval leaves it out", {
  set.seed(11)
  data <- triples(60, 0.9, 0.5)
  for (side in c("two.sided", "greater", "less")) {
    for (pair in list(data, setNames(data, c("x", "z", "y")))) {
      seeded <- function(...) withr::with_seed(1, compare(pair, "kendall", side, ...))
      limits <- seeded(conf.level = 0.9)$conf.int
      inside <- if (side == "less") limits[2] - 1e-3 else limits[1] + 1e-3
      outside <- if (side == "less") limits[2] + 1e-3 else limits[1] - 1e-3
      expect_gt(seeded(null.value = inside)$p.value, 0.1 - 1e-6)
      expect_lt(seeded(null.value = outside)$p.value, 0.1 + 1e-6)
    }
  }
  expect_output(print(compare(data, null.value = 0.1)), "not equal to 0.1")
})

test_that("the three variables are read as in other tests", {
  set.seed(6)
  data <- triples(40, 0.6)
  gaps <- Map(replace, data, 1:3, NA)
  result <- compare(gaps)
  expect_equal(c(result$n, result$n.dropped), c(37, 3))
  expect_equal(result$estimate, compare(lapply(data, `[`, -(1:3)))$estimate)
  expect_warning(coarse <- compare(data, digits = 1), class = "wtest_rounding")
  expect_equal(coarse$estimate, compare(lapply(data, signif, 1))$estimate)
  expect_refusal(compare(gaps, na.action = na.fail), "missing values")
  named <- Map(setNames, data, list(1:40, 1:40, 40:1))
  expect_warning(compare(named), "`x` and `z`", class = "wtest_misaligned")
  expect_refusal(wtest_compare(data$x, data$y), "`z`")
  expect_refusal(wtest_compare(data$x, data$y, 1:3), "same length")
  expect_refusal(compare(data, top = c("largest", "smallest")), "`top`")
  expect_refusal(compare(data, conf.level = 0.3), "`conf.level`")
})

test_that("a comparison prints, plots and tidies", {
  set.seed(7)
  result <- with(mtcars, wtest_compare(disp, wt, hp))
  expect_s3_class(result, c("wtest", "htest"), exact = TRUE)
  expect_output(print(result), "wt and hp, against disp.*r_T with wt: .*r_T with hp: ")
  withr::local_pdf(NULL)
  expect_identical(plot(result), result)
  skip_if_not_installed("broom")
  row <- broom::tidy(result)
  expect_equal(unname(c(row$estimate, row$conf.low)), c(result$estimate[[1]], result$conf.int[1]))
})

test_that("a one-sided test has the standard error of its own p-value", {
  for (side in c("two.sided", "greater", "less")) {
    set.seed(1)
    result <- with(swiss, wtest_compare(Examination, Education, Infant.Mortality, "spearman", side))
    expect_equal(result$log.p.se, result$mc.se / result$p.value)
  }
})

test_that("it holds its size where one ranker errs seldom but badly", {
  set.seed(8)
  # Spearman's rho is then 0.85 for both, but for terms in 1 / n.
  unlike <- function(n, error_rate = 0.15) {
    data <- triples(n, 2 * sin(pi / 6 * (1 - error_rate)))
    replace(data, "y", list(ifelse(runif(n) < error_rate, rnorm(n), data$x)))
  }
  expect_level(replicate(1000, compare(unlike(80), "spearman")$p.value) <= 0.05)
})

test_that("a formula gives what vectors give, with or without blocks", {
  seeded <- function(code) {
    withr::with_seed(1, code)[c("estimate", "p.value", "conf.int", "n.dropped")]
  }
  expected <- seeded(with(airquality, wtest_compare(Ozone, Temp, -Wind)))
  top <- c(Wind = "smallest")
  expect_identical(seeded(wtest_compare(Ozone ~ Temp + Wind, airquality, top = top)), expected)
  expect_identical(seeded(wtest_compare(airquality, Ozone ~ Temp + Wind, top = top)), expected)
  expect_identical(
    seeded(wtest_compare(Ozone ~ Temp + Wind | Month, data = airquality, subset = Day > 3)),
    seeded(with(airquality[airquality$Day > 3, ], wtest_compare(Ozone, Temp, Wind, block = Month)))
  )
  expect_refusal(wtest_compare(Ozone ~ Temp, airquality), "two rankers")
  expect_refusal(wtest_compare(Ozone ~ Temp * Wind, airquality), "Join rankers with")
  expect_refusal(wtest_compare(Ozone ~ Temp + Wind, airquality, "kendall"), "Name the other")
  expect_refusal(wtest_compare(Ozone ~ Temp + Wind, airquality, block = 1:153), "after `|`")
  expect_refusal(wtest_compare(1:5, 1:5, 1:5, data = airquality), "goes with a formula")
})

test_that("within blocks, the coefficients are those of wtest()", {
  set.seed(9)
  data <- na.omit(airquality)
  for (weights in c("size", "equal")) {
    result <- wtest_compare(Ozone ~ Temp + Wind | Month, data, block.weights = weights)
    own <- lapply(data[c("Temp", "Wind")], function(ranker) {
      wtest(data$Ozone, ranker, block = data$Month, block.weights = weights)
    })
    expect_equal(result$coefficients, vapply(own, `[[`, 0, "estimate"))
    expect_equal(result$blocks$estimate, own$Temp$blocks$estimate - own$Wind$blocks$estimate)
  }
  withr::local_pdf(NULL)
  expect_identical(plot(result), result)
  data$Wind[data$Month == 6] <- 1
  expect_warning(
    result <- wtest_compare(Ozone ~ Temp + Wind | Month, data), "Wind.*\"6\"",
    class = "wtest_dropped"
  )
  expect_equal(c(result$n.blocks, result$n), c(4, sum(data$Month != 6)))
})

test_that("whole blocks change places as in an enumeration of their signs", {
  set.seed(10)
  block <- gl(8, 15)
  data <- triples(120, 0.75, 0.6)
  result <- compare(data, block = block, resample = "blocks", nboot = 2e4)
  swaps <- t(as.matrix(expand.grid(rep(list(c(FALSE, TRUE)), 8))))
  sizes <- abs(apply(swaps, 2, function(swap) {
    both <- as.matrix(result$blocks[c("estimate.y", "estimate.z")])
    both[swap, ] <- both[swap, 2:1]
    both <- both * (1 - 120^-1.5)
    slopes <- 1 / (1 - colMeans(both)^2)
    diff(atanh(colMeans(both))) / sd(both %*% (slopes * c(1, -1)))
  }))
  expect_near(result$p.value, mean(sizes >= sizes[1] - 1e-9), 0.02)
  expect_output(print(result), "resampled: whole blocks")
  expect_warning(
    with(data, wtest_compare(x, y, z, block = gl(4, 30), resample = "blocks")),
    "too few items or blocks"
  )
  expect_refusal(compare(data, block = rep(1, 120), resample = "blocks"), "at least 2 blocks")
})
