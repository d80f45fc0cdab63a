interval <- function(data, ...) {
  as.vector(wtest(data$x, data$y, ..., conf.int = TRUE, nsim = 1)$conf.int)
}

test_that("Kendall's interval is that of the delta method, computed from all pairs", {
  set.seed(1)
  n <- 40
  for (levels in tie_patterns(4)) {
    data <- sample_pairs(n, levels)
    off <- diag(n) == 0
    s <- signs(data$x) * signs(data$y)
    u <- signs(data$x)^2
    v <- signs(data$y)^2
    k <- min(lengths(lapply(data, unique)))
    kernels <- list(
      a = s, c = s * (n - 1) * k / (n * (k - 1)),
      b = (s - mean(s[off]) / 2 * (u / mean(u[off]) + v / mean(v[off]))) /
        sqrt(mean(u[off]) * mean(v[off]))
    )
    for (variant in names(kernels)) {
      h <- (kernels[[variant]] - mean(kernels[[variant]][off])) * off
      among_items <- mean((rowSums(h) / (n - 1))^2)
      variance <- 2 / (n * (n - 1)) * (2 * (n - 2) * among_items + mean(h[off]^2))
      expected <- wcor(data$x, data$y, wr_kendall(variant)) +
        qnorm(c(0.025, 0.975)) * sqrt(variance)
      found <- bare_interval(data, wr_kendall(variant))
      expect_equal(found[c("limits", "stderr")], list(limits = expected, stderr = sqrt(variance)))
    }
  }
})

test_that("intervals stay within -1 and 1, and are one-sided for a one-sided test", {
  data <- list(x = c(1:8) / 2, y = c(1:6, 8, 7))
  expect_identical(interval(data, "kendall")[2], 1)
  set.seed(2)
  data <- sample_pairs(50)
  for (method in c("kendall", "topdown")) {
    both <- withr::with_seed(1, interval(data, method, conf.level = 0.9))
    expect_equal(withr::with_seed(1, interval(data, method, "greater")), c(both[1], 1))
    expect_equal(withr::with_seed(1, interval(data, method, "less")), c(-1, both[2]))
  }
})

test_that("the interval for a table has the jackknife's standard error", {
  set.seed(1)
  counts <- 1e3 * rbind(c(9, 4, 1, 0), c(5, 8, 6, 2), c(1, 2, 4, 7))
  for (scores in list("normal", c("savage", "logistic"), function(u) 3 + u^3)) {
    test <- function(counts, ...) {
      wtest_grouped(counts, scores = scores, distribution = "montecarlo", nsim = 1, ...)
    }
    filled <- which(counts > 0)
    without <- sapply(filled, function(k) test(replace(counts, k, counts[k] - 1))$estimate)
    error <- sqrt(sum(counts[filled] * (without - weighted.mean(without, counts[filled]))^2))
    limits <- test(counts, conf.int = TRUE, conf.level = 0.9)$conf.int
    expect_equal(diff(limits) / (2 * qnorm(0.95) * error), 1, tolerance = 1e-3)
    greater <- test(counts, conf.int = TRUE, alternative = "greater")$conf.int
    expect_equal(as.vector(greater), c(limits[1], 1))
  }
})

test_that("the interval for truncated values is that of the observed items", {
  set.seed(4)
  data <- sample_pairs(60)
  seen <- rank(-data$x) <= 25
  truncated <- function(...) {
    y <- replace(data$y, !seen, NA)
    wtest_truncated(data$x, y, ..., distribution = "montecarlo", nsim = 1, conf.int = TRUE)
  }
  expect_equal(
    withr::with_seed(1, as.vector(truncated(wr_weighted_kendall())$conf.int)),
    withr::with_seed(1, {
      interval(lapply(data, `[`, seen), wr_weighted_kendall(p = 1), distribution = "montecarlo")
    })
  )
  expect_error(truncated(y_scale = "ranks"), "`conf.int` needs", class = "wtest_error")
})

test_that("Kendall's interval is that of release 1.0.0, and plain statistics give no warning", {
  data <- list(x = tuna$lightness, y = tuna$panel)
  expect_equal(interval(data, "kendall"), c(-0.0525539288103213, 0.94144281769921))
  set.seed(2)
  for (method in c("spearman", "kendall", "normal", "blest", "topdown", "ap")) {
    expect_silent(interval(data, method, distribution = "montecarlo"))
  }
})

test_that("a result names the rule that gave its interval, and says what its p-value tests", {
  set.seed(3)
  test <- function(...) wtest(mpg ~ wt, mtcars, ..., conf.int = TRUE, nboot = 200)
  expect_identical(test()$conf.method, "bootstrap")
  expect_identical(test(method = "kendall")$conf.method, "influence")
  expect_identical(test(conf.method = c("auto", "influence"))$conf.method, "bootstrap")
  for (rule in c("influence", "bootstrap", "percentile")) {
    result <- test(method = "kendall", conf.method = rule)
    expect_identical(result$conf.method, rule)
    expect_output(print(result), paste0("tests independence.*interval by: ", rule))
  }
  expect_identical(wtest(1:9 / 2, 1:9 / 2, "kendall", conf.int = TRUE)$conf.method, "bootstrap")
})

test_that("a standard error comes with each interval", {
  test <- function(...) wtest(airquality$Ozone, airquality$Temp, ..., distribution = "asymptotic")
  expect_null(test("kendall")$stderr)
  kendall <- test("kendall", conf.int = TRUE)
  expect_equal(diff(kendall$conf.int), 2 * qnorm(0.975) * kendall$stderr)
  set.seed(5)
  expect_ratio(
    test("spearman", conf.int = TRUE, conf.method = "influence")$stderr,
    test("spearman", conf.int = TRUE)$stderr, 0.1
  )
  grouped <- wtest_grouped(occupationalStatus, conf.int = TRUE, conf.method = "influence")
  expect_ratio(diff(grouped$conf.int), 2 * qnorm(0.975) * grouped$stderr, 0.01)
  expect_refusal(test(conf.method = "bca"), "`conf.method`")
})

test_that("an interval that may fall short says why", {
  set.seed(6)
  data <- sample_pairs(60)
  expect_caveat <- function(code, why) expect_warning(code, why, class = "wtest_coverage")
  expect_caveat(interval(data, wr_geometric(0.5)), "only a few items")
  expect_silent(interval(normal_pairs(200, 0.9), "geometric"))
  expect_caveat(interval(lapply(data, head, 6), "kendall"), "\"bootstrap\"")
  expect_caveat(interval(lapply(data, function(v) rank(v) > 54), "spearman"), "largest ties")
  expect_caveat(interval(data, conf.level = 0.999, nboot = 100), "Raise `nboot`")
  expect_caveat(interval(data, conf.method = "influence"), "too few items")
  same <- list(x = data$x, y = data$x)
  expect_caveat(interval(same, "kendall", conf.method = "influence"), "no width")
  expect_caveat(interval(same, conf.method = "percentile"), "no width")
  expect_caveat(
    wtest_grouped(rbind(c(1e6, 30), c(30, 0)), conf.int = TRUE, nsim = 10), "largest ties"
  )
})

test_that("a small table in full agreement has an interval of some width", {
  limits <- wtest_grouped(5 * diag(3), conf.int = TRUE)$conf.int
  expect_near(limits[1], 0.75, 0.2)
  expect_equal(limits[2], 1)
})

test_that("a table is resampled as its items would be", {
  set.seed(8)
  counts <- rbind(c(9, 4, 2), c(5, 8, 6), c(0, 2, 7))
  items <- list(x = rep(row(counts), counts), y = rep(col(counts), counts))
  for (how in c("bootstrap", "percentile")) {
    expected <- bare_interval(items, "spearman", 2e4, how)$limits
    for (scores in list("logistic", function(u) u)) {
      result <- wtest_grouped(
        counts, scores = scores, conf.int = TRUE, conf.method = how, nboot = 2e4
      )
      expect_near(result$conf.int, expected, 0.015)
    }
  }
  savage <- wtest_grouped(counts, scores = "savage", conf.int = TRUE, nboot = 2e4)
  expect_near(savage$conf.int, bare_interval(items, "topdown", 2e4)$limits, 0.02)
  expect_identical(wtest_grouped(1e9 * counts, conf.int = TRUE)$conf.method, "influence")
  expect_refusal(wtest_grouped(1e9 * counts, conf.int = TRUE, conf.method = "boot"), "at most")
})
