test_that("the influence function gives the jackknife's standard error", {
  set.seed(1)
  n <- 600
  methods <- list(
    wr_spearman(), wr_normal(), wr_blest(), wr_blest(symmetric = TRUE), wr_topdown(),
    wr_lmp(wm_konijn(family = "logistic"))
  )
  for (levels in list(c(Inf, Inf), c(4, 6))) {
    data <- sample_pairs(n, levels)
    for (method in methods) {
      without <- vapply(seq_len(n), function(i) wcor(data$x[-i], data$y[-i], method), 0)
      error <- bare_interval(data, method, how = "influence")$stderr
      expect_ratio(error, sd(without) * (n - 1) / sqrt(n), 0.06, format(method))
    }
  }
})

test_that("the influence interval covers Moran's mean of Spearman's rho, with no random numbers", {
  set.seed(2)
  n <- 50
  target <- 6 / (pi * (n + 1)) * (asin(0.6) + (n - 2) * asin(0.3))
  limits <- replicate(1000, {
    bare_interval(normal_pairs(n, 0.6), "spearman", how = "influence")$limits
  })
  expect_level(misses(limits, target))
  data <- normal_pairs(n, 0.6)
  seed <- .Random.seed
  expect_identical(bare_interval(data, "spearman", how = "influence")$caveat, NA_character_)
  expect_identical(.Random.seed, seed)
})

test_that("the influence interval has a caveat for steep scores and refused for a cut", {
  set.seed(3)
  data <- normal_pairs(300, 0.5)
  expect_match(bare_interval(data, "geometric", how = "influence")$caveat, "too few items")
  for (method in c("weighted_spearman", "weighted_kendall", "vigna", "ap")) {
    expect_refusal(bare_interval(data, method, how = "influence"), "`conf.method`")
  }
})

test_that("large data get the influence interval, but only where it has the bootstrap's limits", {
  set.seed(4)
  test <- function(data, method = "spearman", ...) {
    wtest(data$x, data$y, method, distribution = "montecarlo", nsim = 1, conf.int = TRUE, ...)
  }
  data <- normal_pairs(2e4, 0.6)
  auto <- test(data)
  expect_identical(auto$conf.method, "influence")
  expect_near(auto$conf.int, test(data, conf.method = "bootstrap")$conf.int, 0.25 * auto$stderr)
  rule <- function(...) suppressWarnings(test(..., nboot = 100))$conf.method
  expect_identical(rule(data, "geometric"), "bootstrap")
  expect_identical(rule(list(x = data$x, y = data$x)), "bootstrap")
  expect_identical(rule(lapply(data, `>`, 2.5)), "bootstrap")
})
