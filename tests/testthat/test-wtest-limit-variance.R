limit_null <- function(n, method) suppressWarnings(wtest_null(n, method, variance = "limit"))

test_that("Section 4's p-values follow from its printed statistics", {
  p_values <- function(method, values) {
    one <- function(p, at) wtest_pvalue(limit_null(111, method(p)), at, "greater", "statistic")
    mapply(one, c(0.1, 0.2, 0.3, 0.5), values)
  }
  expect_near(
    p_values(wr_weighted_spearman, c(15997, 21915, 21220, 22518)), c(8, 1.5, 3.5, 1) / 1e4, 5e-5
  )
  expect_near(
    p_values(wr_weighted_topdown, c(6.674, 9.375, 10.488, 10.016)),
    c(0.013, 0.0065, 0.0049, 0.0055), c(5e-4, 5e-5, 5e-5, 5e-5)
  )
})

test_that("the limit variances are the limits of the exact ones", {
  for (method in list(
    wr_weighted_spearman(0.3), wr_weighted_spearman(m = 1e4), wr_weighted_topdown(0.3),
    wr_weighted_topdown(1), wr_weighted_topdown(0.3, scores = "top")
  )) {
    exact <- suppressWarnings(wtest_null(1e5, method, "asymptotic"))
    expect_near(limit_null(1e5, method)$sd / exact$sd, 1, 1e-3)
  }
})

test_that("complete data, truncated data and the null agree", {
  method <- wr_weighted_spearman(m = 6)
  a <- maturi_rankings$A
  b <- maturi_rankings$B
  for (side in c("two.sided", "greater", "less")) {
    whole <- suppressWarnings(wtest(a, b, method, side, "smallest", variance = "limit"))
    truncated <- suppressWarnings(wtest_truncated(
      a, ifelse(a <= 6, b, NA), y_scale = "ranks", alternative = side, top = "smallest",
      variance = "limit"
    ))
    expect_equal(truncated$p.value, whole$p.value)
    expect_equal(whole$p.value, wtest_pvalue(limit_null(20, method), whole$estimate, side))
  }
  expect_equal(whole$p.value, pnorm(whole$z))
  expect_match(whole$method, "limit variance")
})

test_that("the limit variance is refused where it does not hold", {
  test <- function(...) wtest(tuna$lightness, tuna$panel, ..., variance = "limit")
  expect_refusal(test(), "needs wr_weighted_spearman")
  expect_refusal(test(wr_weighted_spearman(weights = 9:1)), "with a cut")
  expect_refusal(test("weighted_spearman", distribution = "exact"), "asymptotic")
  expect_refusal(wtest_truncated(5:1 / 2, c(1, 3, NA, NA, NA), variance = "limit"), "y_scale")
  expect_warning(limit_sd(wr_weighted_spearman(), list(n = 9, ties_x = 4:5)), "ignores the ties")
})
