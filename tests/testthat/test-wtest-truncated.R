screened <- function(x, y, m) replace(y, rank(-x) > m, NA)
weighted <- c("weighted_spearman", "weighted_topdown", "weighted_kendall")
fields <- c("estimate", "statistic", "p.value", "n")

test_that("known ranks give the test on the whole data", {
  set.seed(1)
  data <- sample_pairs(25)
  for (y in list(
    data$y, replace(data$y, order(-data$x)[1:2], 0.3),
    replace(data$y, order(-data$x)[c(1, 20)], 0.3)
  )) {
    ranks <- screened(data$x, rank(-y), 5)
    for (name in weighted) {
      cut <- function(m) get(paste0("wr_", name))(m = m)
      expect_equal(
        wtest_truncated(data$x, ranks, name, "ranks")[fields], wtest(data$x, y, cut(5))[fields]
      )
      expect_equal(
        wtest_truncated(-data$x, ranks, cut(3), "ranks", top = "smallest")[fields],
        wtest(data$x, y, cut(3))[fields]
      )
    }
  }
})

test_that("values are ranked and permuted among the observed items", {
  set.seed(2)
  data <- sample_pairs(20)
  top <- order(-data$x)[1:6]
  y <- screened(data$x, data$y, 6)
  statistics <- list(
    weighted_spearman = function(x, y) sum((1:6 - 10.5) * (rank(-y) - 3.5)),
    weighted_topdown = function(x, y) {
      sum((rev(savage(20))[1:6] - 1) * (rev(savage(6))[rank(-y)] - 1))
    },
    weighted_kendall = function(x, y) cor(x, y, method = "kendall")
  )
  for (name in weighted) {
    observed <- statistics[[name]](data$x[top], y[top])
    result <- wtest_truncated(data$x, y, name, alternative = "greater")
    expect_equal(
      result$p.value,
      tails_of(enumerate(statistics[[name]], data$x[top], y[top]), observed)[["greater"]]
    )
    expect_equal(
      unname(if (name == "weighted_kendall") result$estimate else result$statistic), observed
    )
    expect_equal(c(result$n, result$n.observed, result$n.dropped), c(20, 6, 0))
  }
})

test_that("both cases hold their level", {
  set.seed(3)
  for (name in weighted) {
    p <- replicate(500, {
      x <- round(rnorm(30), 1)
      y <- replace(sample(30), order(-x)[-(1:7)], NA)
      test <- function(scale) {
        wtest_truncated(
          x, y, name, scale, "greater", distribution = "montecarlo", nsim = 199
        )$p.value
      }
      c(test("values"), test("ranks"))
    })
    for (scale in 1:2) expect_level(p[scale, ] <= 0.1, 0.1)
  }
})

test_that("wtest() will not drop truncated data", {
  x <- 20:1 / 2
  y <- c(3, 1, 4, 2, 6, 5, 9, 8, rep(NA, 12))
  expect_refusal(wtest(x, y, wr_weighted_spearman(m = 5)), "below the top 8 items.*wtest_truncated")
  expect_refusal(wtest(x, y, wr_weighted_kendall(p = 0.5)), "wtest_truncated")
  expect_refusal(wtest_adaptive(x, y), "wtest_truncated")
  expect_equal(wtest(x, y)$n.dropped, 12)
  expect_equal(wtest(x, replace(x, c(2, 15), NA), wr_weighted_spearman(m = 5))$n.dropped, 2)
})

test_that("missing values that are not a cut get an error that says where", {
  x <- 8:1 / 2
  expect_refusal(wtest_truncated(x, c(0, NA, 3, 2, NA, NA, NA, NA)), "row 2 \\(rank 2")
  y <- c(1, 4, 3, 2, NA, NA, NA, NA)
  expect_refusal(wtest_truncated(x, y, top = "smallest"), "Check `top`")
  expect_refusal(wtest_truncated(x, y / 2, wr_weighted_spearman(m = 5)), "known for only 4")
  expect_refusal(wtest_truncated(x, y * 3, y_scale = "ranks"), "ranks from 1 to 8")
  expect_refusal(wtest_truncated(x, y + 0.2, y_scale = "ranks"), "1.2 is not one")
  expect_refusal(wtest_truncated(x, y, "topdown"), "weighted_spearman")
})
