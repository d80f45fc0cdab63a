sides <- c("two.sided", "greater", "less")

test_that("the p-value of a stated value is the level at which the interval just reaches it", {
  tests <- list(
    function(...) wtest(Ozone ~ Temp, airquality, ...),
    function(...) wtest(Ozone ~ Temp, airquality, method = "kendall", ...),
    function(...) wtest(Ozone ~ Temp, airquality, method = "ap", conf.method = "percentile", ...),
    function(...) wtest(Ozone ~ Temp | Month, airquality, ...),
    function(...) wtest(Ozone ~ Temp | Month, airquality, resample = "blocks", ...),
    function(...) wtest_grouped(occupationalStatus, ...)
  )
  for (test in tests) {
    for (side in sides) {
      seeded <- function(...) withr::with_seed(1, test(alternative = side, nboot = 500, ...))
      plain <- seeded(conf.int = TRUE, conf.level = 0.8)
      limit <- plain$conf.int[if (side == "less") 2 else 1]
      result <- seeded(null.value = limit, conf.level = 0.8)
      expect_equal(result$p.value, 0.2, tolerance = 1e-6)
      expect_identical(result$conf.int, plain$conf.int)
      expect_identical(result$null.value[[1]], limit)
    }
  }
})

test_that("Kendall's test of a stated value is the z test, however far out", {
  for (null in c(0.5, -0.9)) {
    result <- wtest(Ozone ~ Temp, airquality, method = "kendall", null.value = null)
    z <- (result$estimate[[1]] - null) / result$stderr
    expect_equal(result$statistic, c(z = z))
    expect_equal(result$log.p, log(2) + pnorm(-abs(z), log.p = TRUE))
  }
  independence <- wtest(Ozone ~ Temp, airquality, method = "kendall")
  expect_identical(result$p.independence, independence$p.value)
  expect_output(print(result), "not equal to -0.9.*reaches that value.*test of independence")
})

test_that("a value beyond the resamples gets a floor that says so", {
  set.seed(1)
  result <- wtest(Ozone ~ Temp, airquality, null.value = -0.5, alternative = "greater", nboot = 499)
  expect_equal(result$p.value, 1 / 500)
  expect_true(result$p.bound)
  expect_output(print(result), "at its floor")
  expect_null(wtest(Ozone ~ Temp, airquality, null.value = 0.5, conf.int = FALSE)$conf.int)
  expect_warning(tiny <- wtest(1:3 / 2, 1:3 / 2, "spearman", null.value = 0), "fewer than 5 items")
  expect_gt(tiny$p.value, 0.05)
})

test_that("a value of 0 is tested at its level where the rankings are dependent but unrelated", {
  set.seed(2)
  p <- replicate(1000, {
    x <- rnorm(80)
    y <- x^2 * rnorm(80)
    unlist(wtest(x, y, "spearman", null.value = 0, nboot = 199)[c("p.value", "p.independence")])
  })
  expect_level(p[1, ] <= 0.05)
  expect_gt(mean(p[2, ] <= 0.05), 0.1)
})

test_that("over whole blocks the p-value is for their mean, and that of independence is kept", {
  set.seed(3)
  block <- gl(10, 40)
  test <- function(...) wtest(x, y, "spearman", block = block, nboot = 199, ...)
  p <- matrix(0, 2, 1000)
  for (k in 1:1000) {
    x <- rnorm(400)
    y <- runif(10, -0.8, 0.8)[block] * x + rnorm(400)
    p[, k] <- unlist(test(resample = "blocks")[c("p.value", "p.independence")])
  }
  expect_level(p[1, ] <= 0.05)
  expect_gt(mean(p[2, ] <= 0.05), 0.25)
  expect_identical(
    withr::with_seed(1, test(resample = "blocks"))$p.independence,
    withr::with_seed(1, test())$p.value
  )
  student <- test(resample = "blocks", conf.method = "influence", conf.int = FALSE)
  expect_equal(student$p.value, t.test(student$blocks$estimate)$p.value)
})

test_that("over whole blocks, an overlap is tested against its mean by chance", {
  set.seed(4)
  data <- data.frame(x = rnorm(600), y = rnorm(600), block = gl(30, 20))
  test <- function(f, ...) f(..., method = "rbo", resample = "blocks", conf.method = "influence")
  result <- test(wtest, y ~ x | block, data)
  chance <- wtest(y ~ x | block, data, method = "rbo")$null.value
  expect_identical(result$null.value, chance)
  expect_equal(result$p.value, t.test(result$blocks$estimate, mu = chance[[1]])$p.value)
  expect_equal(test(wtest_pairwise, data[1:2], block = data$block)$p.value, result$p.value)
})

test_that("tables of tests, truncated data and lists take a stated value", {
  table <- withr::with_seed(5, wtest_pairwise(swiss, "kendall", null.value = 0.2))
  own <- Map(wtest, swiss[table$x], swiss[table$y], "kendall", null.value = 0.2)
  expect_equal(table$p.value, unname(vapply(own, `[[`, 0, "p.value")))
  expect_equal(table$p.independence, withr::with_seed(5, wtest_pairwise(swiss, "kendall"))$p.value)
  set.seed(5)
  expect_equal(table$p.adjusted, p.adjust(table$p.value))
  kept <- wtest_pairwise(swiss, "kendall", null.value = 0.2, max.p = 0.01)
  expect_equal(kept$p.value, table$p.value[table$p.adjusted <= 0.01])
  result <- wtest_matrix(swiss, method = "kendall", null.value = 0.2)
  expect_equal(result$p.value[lower.tri(diag(6))], table$p.value)
  expect_output(print(result), "not equal to 0.2")

  murder <- replace(USArrests$Murder, rank(-USArrests$Assault) > 30, NA)
  truncated <- wtest_truncated(USArrests$Assault, murder, null.value = 0.99)
  expect_true(truncated$p.value < 0.05 && truncated$conf.int[2] < 0.99)
  queries <- replicate(2, setNames(replicate(12, sample(letters, 8), FALSE), 1:12), FALSE)
  lists <- wtest_lists(
    queries[[1]], queries[[2]], universe = 26, block = TRUE, null.value = 0.1, conf.method = "infl"
  )
  student <- t.test(lists$blocks$estimate, mu = 0.1, alternative = "greater")
  expect_equal(lists$p.value, student$p.value)
})

test_that("a stated value out of range is refused, and a constant variable gives NA", {
  for (null in list(1.5, -1, 1, NA, "a", c(0, 0.5), Inf)) {
    expect_refusal(wtest(mpg ~ wt, mtcars, null.value = null), "`null.value`")
  }
  expect_refusal(wtest(mpg ~ wt, mtcars, method = "rbo", null.value = -0.2), "between 0 and 1")
  expect_refusal(wtest_compare(mpg ~ wt + hp, mtcars, null.value = 2), "between -2 and 2")
  expect_refusal(wtest_matrix(swiss, null.value = 3), "`null.value`")
  expect_refusal(wtest_lists(letters, rev(letters), null.value = 0.5), "`null.value` resamples")
  expect_warning(flat <- wtest(rep(1, 32), mtcars$wt, null.value = 0.5), "constant")
  expect_identical(c(flat$p.value, flat$conf.int), rep(NA_real_, 3))
})

test_that("a pair that comes both ways round has one test of a stated value", {
  set.seed(6)
  for (block in list(NULL, iris$Species)) {
    table <- wtest_pairwise(iris[1:3], y = iris[2:4], block = block, null.value = 0.3, nboot = 399)
    shared <- names(iris)[2:3]
    both <- which(table$x %in% shared & table$y %in% shared & table$x != table$y)
    fields <- c("p.value", "p.adjusted", "conf.low", "conf.high")
    expect_identical(unlist(table[both[1], fields]), unlist(table[both[2], fields]))
    expect_equal(table$p.adjusted[-both[2]], p.adjust(table$p.value[-both[2]]))
  }
})
