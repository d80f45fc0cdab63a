counts <- rbind(c(4, 2, 1), c(2, 3, 2), c(0, 2, 4))
rows <- rep(row(counts), counts)
columns <- rep(col(counts), counts)
numbers <- function(result) unname(c(result$statistic, result$z, result$p.value))

test_that("the check table has its known statistic and tail", {
  expect_near(
    numbers(wtest_grouped(counts, alternative = "greater")), c(1.934975, 2.368051, 0.01177079),
    c(5e-7, 5e-7, 5e-9)
  )
  set.seed(1)
  expect_rate(
    wtest_grouped(counts, alternative = "greater", distribution = "montecarlo")$p.value, 0.01177079,
    1e5
  )
  expect_equal(
    wtest_grouped(counts, distribution = "asymptotic")$p.value, 2 * pnorm(-2.368051),
    tolerance = 1e-5
  )
})

test_that("tables, factors, empty categories and margins all give the same test", {
  expected <- numbers(wtest_grouped(counts))
  table <- table(rows, columns)
  expect_equal(numbers(wtest_grouped(ordered(rows, 0:4), ordered(columns))), expected)
  expect_equal(numbers(wtest_grouped(data.frame(ordered(rows), ordered(columns)))), expected)
  expect_equal(numbers(wtest_grouped(ftable(table))), expected)
  expect_equal(numbers(wtest_grouped(as.data.frame(counts))), expected)
  expect_equal(numbers(wtest_grouped(cbind(0, rbind(counts[1, ], 0, counts[2:3, ])))), expected)
  for (margin in list(1, 2, 1:2)) {
    expect_message(
      expect_equal(numbers(wtest_grouped(addmargins(table, margin))), expected), "margins"
    )
  }
  expect_warning(wtest_grouped(unname(unclass(addmargins(table)))), "margins")
  with_missing <- wtest_grouped(table(c(rows, NA), c(columns, 1), useNA = "ifany"))
  expect_equal(c(numbers(with_missing), with_missing$n.dropped), c(expected, 1))
})

test_that("score functions are averaged over each category", {
  spearman <- wtest(rows, columns, "spearman")
  logistic <- wtest_grouped(counts, scores = "logistic")
  expect_equal(
    unname(c(logistic$estimate, logistic$p.value)), unname(c(spearman$estimate, spearman$p.value))
  )
  expect_equal(
    numbers(wtest_grouped(counts, scores = list(qexp, function(u) qnorm(u, 7)))),
    numbers(wtest_grouped(counts, scores = c("savage", "normal")))
  )
  expect_equal(
    numbers(wtest_grouped(counts, scores = "savage", top = "smallest")),
    numbers(wtest_grouped(counts[3:1, 3:1], scores = "savage"))
  )
})

test_that("a total of billions is tested from the table alone", {
  set.seed(2)
  huge <- outer(c(3, 5, 4), c(2, 6, 1, 3)) * 3e7
  huge[1, 1] <- huge[1, 1] + 4e4
  p <- function(distribution) wtest_grouped(huge, distribution = distribution, nsim = 2e4)$p.value
  expect_true(p("asymptotic") > 0.01 && p("asymptotic") < 0.5)
  expect_ratio(p("auto"), p("asymptotic"), 1e-3)
  expect_rate(p("montecarlo") / 2, p("asymptotic") / 2, 2e4)
  expect_refusal(p("exact"), "saddlepoint")
})

test_that("the randomised test has exactly its size", {
  reject <- function(k) {
    table <- rbind(c(k, 6 - k), c(5 - k, 3 + k))
    wtest_grouped(table, alternative = "greater", alpha = 0.05)$randomized$reject
  }
  expect_equal(sum(vapply(0:5, reject, 0) * dhyper(0:5, 6, 8, 5)), 0.05)
  expect_output(print(wtest_grouped(counts, alpha = 0.05)), "rejects with probability 1")
})

test_that("bad tables get clear errors", {
  for (bad in c(-1, 0.5, NA, Inf)) {
    expect_refusal(wtest_grouped(replace(counts, 1, bad)), "`x` must be counts")
  }
  expect_refusal(wtest_grouped(1:4), "two-way table")
  expect_refusal(wtest_grouped(0 * counts), "at least 2")
  expect_refusal(wtest_grouped(factor(rows), columns), "unordered factor")
  expect_refusal(wtest_grouped(counts, scores = function(u) 1 / u), "finite variance")
  expect_warning(wtest_grouped(counts[1, , drop = FALSE]), "`x` is constant")
})

test_that("efficiencies have their known values", {
  halves <- c(0.5, 0.5)
  split <- wtest_efficiency("normal", probs_x = halves, probs_y = c(7, 7))
  expect_equal(
    unlist(split),
    c(
      loss_x = 1 - 2 / pi, loss_y = 1 - 2 / pi, loss = 1 - (2 / pi)^2, relative = 1,
      efficiency = (2 / pi)^2
    )
  )
  expect_equal(wtest_efficiency("logistic", "normal")$efficiency, (3 / pi)^2)
  expect_equal(wtest_efficiency("logistic", "savage")$relative, (3 / 4)^2)
  expect_equal(wtest_efficiency("logistic", probs_x = rep(0.2, 5))$loss, 1 / 25)
  expect_refusal(wtest_efficiency(probs_x = c(0.5, 0.4)), "add up to 1")
})

test_that("the asymptotic power is close to the simulated one", {
  set.seed(3)
  expected <- wtest_efficiency(
    c("normal", "logistic"), probs_x = c(0.3, 0.7), lambda = 2.5 * 2
  )$power
  z <- replicate(1000, {
    pairs <- rpairs(2500, wm_logistic_regression(0.1))
    cor(pairs$x > qnorm(0.3), rank(pairs$y)) * 50
  })
  expect_rate(mean(z > qnorm(0.95)), expected, 1000)
})
