test_that("quantiles, p-values and critical values follow from the enumerated null", {
  x <- c(6, 5, 5, 3, 2, 1)
  for (case in references(6)[c("topdown", "tau_b", "t_s", "vigna")]) {
    values <- round(enumerate(case$estimate, x, 1:6), 11)
    null <- wtest_null(6, case$method, ties_x = c(1, 2, 1, 1, 1))
    probs <- c(0, 0.013, 0.25, 0.5, 0.9, 0.95, 1)
    expect_equal(quantile(null, probs), quantile(values, probs, type = 1))
    expect_equal(null$sd[["estimate"]], sqrt(mean((values - mean(values))^2)))
    expect_equal(
      wtest_pvalue(null, c(0.1, NA, Inf), "greater"), c(mean(values >= 0.1 - 1e-9), NA, 0)
    )

    tests <- wtest_critical(null, 0.1)
    for (k in 1:2) {
      side <- c(-1, 1)[k]
      expect_equal(tests$size[k], mean(side * values >= side * tests$critical[k] - 1e-9))
      expect_equal(
        tests$size[k] + tests$probability[k] * mean(abs(values - tests$boundary[k]) < 1e-9), 0.05
      )
    }
    expect_true(all(tests$probability >= 0 & tests$probability < 1))
  }
})

test_that("a null too large to list gives the answers of its table", {
  for (method in list(wr_topdown(), wr_spearman(), wr_kendall(), wr_weighted_spearman(m = 3))) {
    listed <- wtest_null(8, method, ties_y = c(1, 2, 1, 1, 3))
    expect_identical(listed$law$kind, "table")
    searched <- listed
    searched$law$kind <- "tails"
    searched$law$design <- new_design(scores_for(method, 8), listed)
    probs <- c(0, 1e-3, 0.3, 0.5, 0.95, 0.999, 1)
    expect_equal(quantile(searched, probs), quantile(listed, probs))
    same <- c("size", "boundary", "probability")
    expect_equal(
      wtest_critical(searched, c(1e-9, 0.01, 0.05))[same],
      wtest_critical(listed, c(1e-9, 0.01, 0.05))[same]
    )
    expect_equal(sum(as.data.frame(searched)$probability), 1)
  }
})

test_that("no test can be rarer than the rarest value", {
  test <- wtest_critical(wtest_null(3, "spearman"), 0.05, "greater")
  expect_equal(unlist(test[3:6]), c(critical = Inf, size = 0, boundary = 1, probability = 0.3))
})

test_that("approximate and simulated nulls invert their own p-values", {
  set.seed(1)
  for (distribution in c("saddlepoint", "asymptotic", "montecarlo")) {
    null <- wtest_null(60, "normal", distribution)
    critical <- wtest_critical(null, c(0.05, 0.01), "greater")$critical
    expect_ratio(wtest_pvalue(null, critical, "greater"), c(0.05, 0.01), 0.002)
    expect_near(sum(as.data.frame(null)$probability), 1, 1e-6)
  }
})

test_that("both scales describe the same test", {
  result <- wtest(mtcars$wt, mtcars$hp, wr_weighted_topdown(m = 3))
  sizes <- function(values) rev(as.vector(table(values)))
  null <- wtest_null(
    32, wr_weighted_topdown(m = 3), ties_x = sizes(mtcars$wt), ties_y = sizes(mtcars$hp)
  )
  expect_equal(wtest_pvalue(null, result$estimate), result$p.value)
  expect_equal(wtest_pvalue(null, result$statistic, scale = "statistic"), result$p.value)
})

test_that("bad requests of a null get clear errors", {
  null <- wtest_null(5)
  expect_refusal(wtest_null(1), "`n` must be a whole number from 2")
  expect_refusal(wtest_null(5, ties_x = c(2, 2)), "add up to n = 5, not 4")
  expect_refusal(wtest_null(5, ties_y = 5), "constant")
  expect_refusal(wtest_null(50, distribution = "montecarlo", nsim = 1e9), "`nsim`")
  expect_refusal(wtest_pvalue(5, 0.1), "wtest_null")
  expect_refusal(wtest_pvalue(null, "0.1"), "`value`")
  expect_refusal(wtest_critical(null, 5), "`alpha`")
  expect_refusal(quantile(null, 95), "`probs`")
  expect_refusal(quantile(wtest_null(4, wr_scores(-diag(4)))), "scale = \"statistic\"")
})
