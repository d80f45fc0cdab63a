test_that("each row is the test of its pair", {
  set.seed(1)
  x <- data.frame(
    a = rnorm(9), b = rnorm(9), c = round(rnorm(9)), d = c(NA, rnorm(8)), e = c(rnorm(8), NA),
    f = rnorm(9)
  )
  for (method in c("topdown", "kendall", "blest", "ap")) {
    result <- wtest_pairwise(x, method, "BH", "greater")
    expect_equal(nrow(result), 15)
    expect_equal(result$p.adjusted, p.adjust(result$p.value, "BH"))
    for (k in 1:15) {
      fields <- c("n", "estimate", "statistic", "p.value", "log.p", "distribution")
      single <- wtest(x[[result$x[k]]], x[[result$y[k]]], method, "greater")
      expect_equal(as.list(result[k, fields]), lapply(single[fields], unname))
    }
  }
})

test_that("pairs with the same ties share one simulated null", {
  set.seed(2)
  x <- matrix(rnorm(30 * 6), 30)
  set.seed(3)
  result <- wtest_pairwise(x, wr_geometric(0.6), nsim = 2000)
  set.seed(3)
  expect_equal(
    result$p.value, wtest_pvalue(wtest_null(30, wr_geometric(0.6), nsim = 2000), result$estimate)
  )
  expect_equal(result$x[1:2], c("V1", "V1"))
})

test_that("pairs that cannot be tested are NA, and warnings come once", {
  x <- cbind(a = c(1, 5, 3, 4), b = c(2, 1, 4, 9), c = 1, d = c(1, NA, NA, NA))
  expect_warning(result <- wtest_pairwise(x), "5 of the pairs")
  expect_equal(result$n, c(4, 4, 1, 4, 1, 1))
  expect_length(capture_warnings(wtest_pairwise(mtcars[1:5], distribution = "asymptotic")), 1)
  screened <- cbind(9:1, c(2, 1, 4, 3, 5, NA, NA, NA, NA))
  expect_warning(wtest_pairwise(screened, wr_weighted_spearman(m = 3)), "wtest_truncated")
  expect_refusal(wtest_pairwise(1:5), "2 or more")
  expect_refusal(wtest_pairwise(x, adjust = "tukey"), "`adjust`")
})
