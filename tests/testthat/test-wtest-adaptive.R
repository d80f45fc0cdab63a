test_that("the p-value is that of the same search over all permutations", {
  set.seed(1)
  x <- 6:1 / 2
  y <- c(5, 6, 1, 4, 2, 3)
  cases <- references(6)[c("topdown", "tau_b", "t_s")]
  nulls <- sapply(cases, function(case) enumerate(case$estimate, x, y))
  own <- apply(nulls, 2, function(null) vapply(null, function(value) mean(null >= value - 1e-9), 0))
  result <- wtest_adaptive(x, y, lapply(cases, `[[`, "method"), "greater", "largest")
  expect_rate(result$candidates$p.value, own[1, ], 1e5)
  expect_rate(result$p.value, mean(apply(own, 1, min) <= min(own[1, ])), 1e5)
  expect_equal(result$best, names(which.min(own[1, ])))
})

test_that("it holds its level where picking the best cut by eye does not", {
  set.seed(2)
  p <- replicate(1000, {
    result <- wtest_adaptive(rnorm(50), rnorm(50), alternative = "greater", nsim = 399)
    c(result$p.value, min(result$candidates$p.value))
  })
  expect_level(p[1, ] <= 0.05)
  expect_gt(mean(p[2, ] <= 0.05), 0.09)
})

test_that("the default cuts are the paper's, less those that keep nothing", {
  set.seed(1)
  cuts <- function(n) wtest_adaptive(seq_len(n) / 2, seq_len(n) / 3, nsim = 10)$candidates$method
  expect_equal(cuts(30), sprintf("weighted_spearman(p = %s)", c(0.1, 0.2, 0.3, 0.5)))
  expect_length(cuts(5), 3)
  expect_warning(wtest_adaptive(2:10, rep(1, 9)), "constant")
  expect_refusal(wtest_adaptive(1:9, 1:9 / 2, nsim = 1e9), "`nsim`")
})

test_that("a small p-value is that of the same search, counted at length", {
  set.seed(8)
  x <- 30:1 / 2
  y <- x / 4.5 + rnorm(30)
  along_y <- wr_weighted_kendall(m = 10)
  cases <- list(
    list(x, y, c("spearman", "topdown", "ap")),
    list(round(x / 3), round(y), list("vigna", "rbo", "kendall", along_y), "greater"),
    list(x, -y, alternative = "less")
  )
  for (case in cases) {
    weighed <- do.call(wtest_adaptive, case)
    expect_identical(weighed$distribution, "importance")
    counted <- do.call(wtest_adaptive, c(case, nsim = 4e6))
    error <- sqrt(2 * counted$log.p.se^2 + weighed$log.p.se^2)
    expect_near(weighed$log.p, counted$log.p, 4 * error)
  }
})

test_that("equal tails count once, and opposite ones twice", {
  search <- function(side) {
    wtest_adaptive(1:25, c(2, 1, 3:25), c("spearman", "kendall"), side, "smallest")
  }
  expect_near(search("greater")$log.p, log(25) - lfactorial(25), 0.2)
  expect_near(search("two.sided")$log.p, log(50) - lfactorial(25), 0.2)
})

test_that("statistics of different items have tails that add up", {
  set.seed(9)
  n <- 2000
  x <- n:1 / 2
  y <- c(rnorm(200, 0.5), rnorm(n - 200))
  tenth <- function(k) wr_weighted_spearman(weights = as.double(ceiling(seq_len(n) / 200) == k))
  result <- wtest_adaptive(x, y, lapply(1:3, tenth), "greater")
  expect_lt(result$log.p, log(1e-6))
  expect_close_log(result, log(3 * result$statistic[[1]]))
})
