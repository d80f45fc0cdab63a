counts <- rbind(c(9, 4, 2, 1), c(5, 7, 4, 2), c(1, 3, 6, 6))

grouped_figures <- function(scores) {
  withr::local_seed(1)
  unlist(wtest_grouped(counts, scores = scores, distribution = "exact", conf.int = TRUE)[
    c("estimate", "statistic", "p.value", "conf.int")
  ])
}

test_that("a model gives the scores that the papers derive for it", {
  same <- function(model, scores, within = 1e-9) {
    expect_near(grouped_figures(model), grouped_figures(scores), within)
  }
  same(wm_normal(), "normal")
  same(wm_logistic_regression(), c("normal", "logistic"))
  same(wm_morgenstern(family = "exponential"), "logistic")
  same(wm_mardia(), "savage")
  same(wm_gumbel(), list(function(u) log(1 - u), "savage"), 1e-7)
  same(wm_hajek_sidak(law_x = "extreme_value_min", law_y = "logistic"), c("savage", "logistic"))
  same(wm_bhuchongkul(family = list(density = dnorm, quantile = qnorm)), "normal", 1e-7)
  same(wm_konijn(family = "logistic", ratio = 0), list("logistic", qlogis), 1e-7)
  same(wm_farlie(a = 2, b = 1), list(function(u) 3 * u^2 - 1, "logistic"), 1e-7)
  same(
    wm_contamination(weight = pnorm), list(function(u) u * qnorm(u) - dnorm(qnorm(u)), "normal"),
    1e-7
  )
})

test_that("a density gives the same test as the model that has it", {
  gumbel <- wm_custom(density = function(x, y, theta) {
    ((1 + theta * x) * (1 + theta * y) - theta) * exp(-x - y - theta * x * y)
  })
  expect_near(grouped_figures(gumbel), grouped_figures(wm_gumbel()), 1e-5)
})

test_that("grouped scores are the limit of the best scores, averaged over each group", {
  sizes <- c(3, 3, 3, 1) * 2000
  model <- wm_contamination(0.25, family = "logistic")
  by_rank <- rev(scores_for(wr_lmp(model), sum(sizes))$a[[1]])
  expect_near(
    interval_scores(as_score_functions(model, "scores")[[1]], sizes),
    as.vector(tapply(by_rank, rep(seq_along(sizes), sizes), mean)), 1e-3
  )
})

test_that("a model without such scores gets a clear error", {
  expect_refusal(grouped_figures(wm_konijn(family = "logistic")), "`scores` must be.*product")
  expect_refusal(grouped_figures(wm_normal(c(-1, 1))), "`scores` has.*both sides")
  expect_refusal(grouped_figures(wm_contamination(1:2 / 5)), "`scores` has several values of `p`")
  expect_refusal(grouped_figures(wm_custom(rnorm)), "no `density`")
})

test_that("the result has the score of each category, in the table's order", {
  table <- rbind(low = c(4, 2, 1), none = 0, mid = c(2, 3, 2), high = c(0, 2, 4))
  result <- wtest_grouped(table)
  shares <- c(7, 7, 6) / 20
  mu <- -diff(dnorm(qnorm(c(0, 0.35, 0.7, 1)))) / shares
  expect_equal(result$scores$x, c(low = mu[1], none = NA, mid = mu[2], high = mu[3]))
  expect_equal(result$A_N, sqrt(sum(shares * mu^2)))
  expect_equal(
    unname(result$statistic),
    sum(table * outer(result$scores$x, result$scores$y), na.rm = TRUE) / sqrt(20)
  )
  expect_equal(unname(result$statistic) / (result$A_N * result$B_N) * sqrt(19 / 20), result$z)
  expect_equal(wtest_grouped(table, top = "smallest")$scores, lapply(result$scores, `-`))
})

test_that("efficiencies take a model, unless its information is unbounded", {
  expect_near(wtest_efficiency("logistic", wm_hajek_sidak())$efficiency, (3 / pi)^2, 1e-6)
  t5 <- list(density = function(x) dt(x, 5), quantile = function(u) qt(u, 5))
  score <- function(u) 6 * qt(u, 5) / (5 + qt(u, 5)^2)
  expect_equal(
    wtest_efficiency("normal", wm_hajek_sidak(family = t5)), wtest_efficiency("normal", score),
    tolerance = 1e-5
  )
  expect_refusal(wtest_efficiency(wm_contamination()), "spike")
})
