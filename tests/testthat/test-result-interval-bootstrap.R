# One resample by the rule in ?wtest: its coefficient without prior items, and the least and the
# most with them.
plain_resample <- function(data, method, prior_weight) {
  n <- length(data$x)
  sorted <- lapply(data, function(values) sort(rank(values)))
  apart <- function(ranks, all, offsets = runif(n, -0.2, 0.2)) {
    ranks + ifelse(ranks %in% all[duplicated(all)], 0, offsets)
  }
  rows <- sample(n, replace = TRUE)
  x <- rank(data$x)[rows]
  y <- rank(data$y)[rows]
  coefficient <- function(x, y) suppressWarnings(wcor(x, y, method))
  plain <- coefficient(apart(x, sorted$x), apart(y, sorted$y))
  prior <- which(runif(n) < prior_weight / (n + prior_weight))
  if (length(prior) == 0) return(rep(plain, 3))
  # A prior item comes after the copies of the item whose place it takes.
  offsets <- replicate(2, replace(runif(n, -0.2, 0.2), prior, -0.3 - prior / 1e3))
  places <- sample(n, length(prior), replace = TRUE)
  x <- apart(replace(x, prior, sorted$x[places]), sorted$x, offsets[, 1])
  ways <- list(sample(n, length(prior), replace = TRUE), if (plain < 0) n + 1 - places else places)
  c(plain, range(vapply(ways, function(own) {
    coefficient(x, apart(replace(y, prior, sorted$y[own]), sorted$y, offsets[, 2]))
  }, 0)))
}

test_that("the resampler draws what the rule does when written plainly in R", {
  set.seed(1)
  data <- normal_pairs(20, 0.7)
  data$x <- round(data$x, 1)
  cases <- list(
    list(data, "topdown"), list(data, "ap"), list(data, "vigna"), list(data, "rbo"),
    list(list(x = data$x, y = -round(data$y)), "kendall")
  )
  for (case in cases) {
    rule <- list(ties_copies = FALSE, prior_weight = 2)
    draws <- cpp_panel_bootstrap(do.call(pair_panel, case), rule, new_run(4000), 2)
    plain <- replicate(600, plain_resample(case[[1]], case[[2]], 2))
    for (k in 1:3) expect_same_law(draws[[k]], plain[k, ])
  }
})

test_that("the limits are the percentiles of those draws, moved on Fisher's scale", {
  set.seed(2)
  data <- normal_pairs(15, 0.8)
  draws <- replicate(4000, plain_resample(data, "spearman", 0.1))
  z <- function(r) atanh(r * (1 - 1 / 15))
  percentiles <- c(quantile(draws[2, ], 0.025), quantile(draws[3, ], 0.975))
  bias <- mean(z(draws[1, ])) - z(cor(data$x, data$y, method = "spearman"))
  moved <- z(percentiles) - bias * bias^2 / (bias^2 + var(z(draws[1, ])))
  expect_near(bare_interval(data, "spearman", 2e4)$limits, tanh(moved) / (1 - 1 / 15), 0.04)
})

test_that("the percentile interval is that of resampling rows in R", {
  set.seed(3)
  data <- sample_pairs(25, c(10, Inf))
  asked <- check_interval(0.95, "two.sided", 4000, "percentile", NULL, 2)
  for (method in all_statistics(25)[c("topdown", "tau_w", "ap", "vigna", "matrix")]) {
    draws <- withr::with_seed(1, panel_draws(pair_panel(data, method), asked))$plain
    expect_same_law(draws, replicate(1000, {
      rows <- sample(25, replace = TRUE)
      suppressWarnings(wcor(data$x[rows], data$y[rows], method))
    }))
    expect_equal(
      withr::with_seed(1, bare_interval(data, method, 4000, "percentile"))$limits,
      quantile(draws, c(0.025, 0.975), type = 6, names = FALSE, na.rm = TRUE)
    )
  }
})

test_that("the quick way to resample products of scores draws what the general way does", {
  set.seed(7)
  for (levels in list(c(Inf, Inf), c(5, 30))) {
    data <- sample_pairs(200, levels)
    for (method in list(wr_topdown(), wr_blest())) {
      panel <- pair_panel(data, method)
      run <- new_run(5)
      draw <- function() cpp_panel_bootstrap(panel, list(ties_copies = 0, prior_weight = 1), run, 1)
      quick <- draw()
      # A second term of zeros changes no statistic.
      for (side in c("a", "b")) panel$scores[[1]][[side]][[2]] <- numeric(200)
      expect_equal(quick, draw(), tolerance = 1e-10)
    }
  }
})

test_that("a small change of the data makes a small change of the limits", {
  set.seed(4)
  limits <- function(y, method) {
    withr::with_seed(1, bare_interval(list(x = 100:1, y = y), method, 2000))$limits
  }
  for (method in c("spearman", "kendall", "normal", "topdown", "geometric", "ap", "vigna", "rbo")) {
    # From perfect agreement, one more pair of neighbours in the lower half changes places each
    # time.
    y <- 100:1
    found <- limits(y, method)
    for (place in c(99, sample(50:98, 12))) {
      y[place + 0:1] <- y[place + 1:0]
      found <- cbind(found, limits(y, method))
    }
    expect_lt(max(abs(diff(t(found)))), 0.02)
    noisy <- rank(100:1 + rnorm(100, sd = 20))
    swapped <- replace(noisy, match(20:21, noisy), 21:20)
    expect_near(limits(swapped, method), limits(noisy, method), 0.02)
  }
})

test_that("reversing one ranking mirrors the interval of a statistic that treats both ends alike", {
  set.seed(5)
  data <- normal_pairs(30, 0.97)
  mirrored <- bare_interval(list(x = data$x, y = -data$y), "spearman", 2e4)$limits
  expect_near(-rev(mirrored), bare_interval(data, "spearman", 2e4)$limits, 0.01)
})

test_that("intervals cover on a real population with ties", {
  set.seed(6)
  draw <- function() setNames(quakes[sample(1000, 40, TRUE), c("mag", "stations")], c("x", "y"))
  for (method in c("spearman", "topdown", "geometric", "vigna")) {
    target <- mean(replicate(1000, with(draw(), wcor(x, y, method))))
    limits <- replicate(1000, bare_interval(draw(), method)$limits)
    expect_level(misses(limits, target), at_most = TRUE)
  }
})

test_that("weighted Kendall's interval covers, and is as wide as the estimate's spread asks", {
  set.seed(2)
  estimates <- replicate(2000, do.call(wcor, c(normal_pairs(50, 0.5), method = "weighted_kendall")))
  limits <- replicate(1000, bare_interval(normal_pairs(50, 0.5), "weighted_kendall")$limits)
  expect_level(misses(limits, mean(estimates)), at_most = TRUE)
  expect_lt(mean(diff(limits)), 1.15 * 2 * qnorm(0.975) * sd(estimates))
})

test_that("Kendall's bootstrap interval covers Greiner's value in small samples", {
  set.seed(3)
  expect_match(bare_interval(list(x = 1:3, y = 1:3), "kendall")$caveat, "fewer than 5 items")
  for (n in c(5, 8)) {
    for (rho in c(0, 0.8)) {
      limits <- replicate(1000, bare_interval(normal_pairs(n, rho), "kendall", how = "boot")$limits)
      expect_level(misses(limits, 2 / pi * asin(rho)), at_most = TRUE)
    }
  }
})

test_that("perfect agreement has an interval that narrows with the number of items", {
  set.seed(1)
  for (method in c("kendall", "spearman", "topdown")) {
    perfect <- function(n) bare_interval(list(x = 1:n, y = 1:n), method, 2000)$limits
    limits <- sapply(c(3, 6, 40), perfect)
    expect_identical(limits[2, ], c(1, 1, 1))
    expect_lt(limits[1, 1], 0)
    expect_gt(limits[1, 2], 0)
    expect_near(limits[1, 3], 0.95, 0.0499)
  }
})

test_that("the unlisted items of a ranking stay unlisted in a resample", {
  set.seed(8)
  data <- list(x = c(8:1, rep(-Inf, 12)), y = c(rep(-Inf, 3), sample(16), -Inf))
  draws <- cpp_panel_bootstrap(
    pair_panel(data, "rbo"), list(ties_copies = FALSE, prior_weight = 0), new_run(4000), 1
  )
  expect_same_law(draws$plain, replicate(600, {
    rows <- sample(20, replace = TRUE)
    wcor(data$x[rows] + runif(20) / 2, data$y[rows] + runif(20) / 2, "rbo")
  }))
})
