test_that("Blom's scores give nortest's test", {
  skip_if_not_installed("nortest")
  for (x in list(precip, c(NA, rivers), c(1, 2, 2, 5, 9))) {
    result <- wtest_shapiro_francia(x, "blom")
    expected <- nortest::sf.test(x)
    expect_equal(unname(result$statistic), unname(expected$statistic))
    expect_ratio(result$p.value, expected$p.value, 1e-9)
  }
})

test_that("exact scores give the squared correlation with the expected order statistics", {
  expected <- cor(sort(precip), normal_order_means(70))^2
  for (size in c(1, 1e300, 1e-300)) {
    expect_equal(unname(wtest_shapiro_francia(size * precip)$statistic), expected)
  }
})

test_that("the Monte Carlo p-value is that of normal samples drawn in R", {
  set.seed(1)
  result <- wtest_shapiro_francia(tuna$panel, distribution = "montecarlo")
  null <- cor(apply(matrix(rnorm(9 * 5000), 9), 2, sort), normal_order_means(9))^2
  expect_rate(mean(null <= result$statistic), result$p.value, 5000)
  expect_output(print(result), "not normal")
})

test_that("bad samples get clear errors", {
  expect_refusal(wtest_shapiro_francia(1:4), "at least 5")
  expect_refusal(wtest_shapiro_francia(c(1:5, Inf)), "infinite")
  expect_refusal(wtest_shapiro_francia(1:5001), "montecarlo")
  expect_warning(wtest_shapiro_francia(rep(1, 9)), "constant")
})

test_that("the tail criterion finds the first run of sizes with a good normal test", {
  size <- function(n) {
    wtest_pvalue(
      wtest_null(n, "kendall"), qnorm(0.95) * sqrt((4 * n + 10) / (9 * n * (n - 1))), "greater"
    )
  }
  passes <- rle(c(FALSE, abs(vapply(2:60, size, 0) / 0.05 - 1) <= 0.1))
  first <- which(passes$values & passes$lengths >= 5)[1]
  expect_equal(wtest_min_n("kendall", "tail")$n, sum(passes$lengths[seq_len(first - 1)]) + 1)
  expect_warning(wtest_min_n(wr_geometric(0.3), "tail", alpha = 0.001, max_n = 9), "does not pass")
})

test_that("the Shapiro-Francia criterion needs more items for a more skewed statistic", {
  set.seed(2)
  typical <- function(method) median(replicate(5, wtest_min_n(method)$n))
  expect_gt(typical(wr_weighted_topdown(0.1)), 2 * typical(wr_weighted_spearman(0.3)))
})
