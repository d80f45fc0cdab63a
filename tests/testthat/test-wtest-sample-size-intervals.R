test_that("the size for a width gives that mean width in wtest()", {
  set.seed(1)
  model <- wm_normal(0.6)
  for (method in c("kendall", "topdown")) {
    plan <- wtest_sample_size(model = model, method = method, width = 0.35, conf.level = 0.9)
    widths <- replicate(200, {
      pairs <- rpairs(plan$n, model)
      diff(wtest(pairs$x, pairs$y, method, nsim = 1, conf.int = TRUE, conf.level = 0.9)$conf.int)
    })
    expect_ratio(mean(widths), 0.35, 0.05)
    expect_true(plan$n.lower <= plan$n && plan$n <= plan$n.upper)
  }
})

test_that("for Kendall's tau it is the size that the variance in a normal population gives", {
  set.seed(2)
  variance <- 4 * (1 / 9 - (2 / pi * asin(sinpi(0.25) / 2))^2)
  plan <- wtest_sample_size(model = wm_normal(kendall = 0.5), method = "kendall", width = 0.1)
  expect_ratio(plan$n, variance * (qnorm(0.975) / 0.05)^2, 0.08)
  expect_near(plan$estimate, 0.5, 0.01)
  expect_output(print(plan), "width = 0.0.*conf.level = 0.95")
})

test_that("the size for a null value gives that power in wtest(), on either side", {
  set.seed(3)
  for (case in list(list(0.3, "greater"), list(0.7, "two.sided"))) {
    model <- wm_normal(kendall = 0.5)
    plan <- wtest_sample_size(
      0.8, model, "kendall", alternative = case[[2]], nsim = 600, null.value = case[[1]]
    )
    p <- replicate(400, {
      pairs <- rpairs(plan$n, model)
      p_value(pairs$x, pairs$y, "kendall", case[[2]], nsim = 1, null.value = case[[1]])
    })
    expect_rate(mean(p <= 0.05), 0.8, 300)
  }
})

test_that("a goal that is out of reach, or unclear, is an error", {
  set.seed(4)
  plan <- function(...) wtest_sample_size(model = wm_normal(0.5), max_n = 100, ...)
  expect_refusal(plan(width = 0.05), "`width` = 0.05 is out of reach")
  expect_refusal(plan(0.8, null.value = 0.7), "statistic is about 0.4.*`null.value` of 0.7")
  expect_refusal(plan(0.8, null.value = 1), "`null.value` must lie between")
  expect_refusal(plan(), "either `power` or `width`")
  expect_refusal(plan(0.8, width = 0.2), "either `power` or `width`")
  expect_refusal(plan(width = 0.2, null.value = 0.3), "`null.value` goes with `power`")
  expect_refusal(plan(0.8, conf.level = 0.9), "`conf.level` goes with `width`")
  expect_refusal(plan(width = 2), "`width` must be")
  expect_refusal(plan(widht = 0.2), "widht")
  expect_refusal(wtest_sample_size(wm_normal(), width = 0.2), "`model`, by name")
})

test_that("the size is never one at which the statistic keeps too few items", {
  set.seed(5)
  plan <- wtest_sample_size(model = wm_normal(), method = wr_weighted_kendall(m = 30), width = 1)
  expect_equal(c(plan$n.lower, plan$n), c(30, 30))
})

test_that("a normal model has the rank correlation that it was given", {
  set.seed(6)
  for (name in c("kendall", "spearman")) for (value in c(-0.6, 0.3, 1)) {
    pairs <- rpairs(1e5, do.call(wm_normal, setNames(list(value), name)))
    expect_near(wcor(pairs$x, pairs$y, name), value, 0.01)
  }
  expect_named(wtest_power(9, wm_normal(kendall = 1:2 / 4), nsim = 9)[1:2], c("n", "kendall"))
  expect_equal(wtest_scores(4, wr_lmp(wm_normal(spearman = -0.2))), -wtest_scores(4, "normal"))
  plan <- wtest_sample_size(0.8, wm_normal(kendall = 0.3), "kendall", alternative = "two.sided")
  expect_near(plan$n, 41, 2)
  expect_refusal(wm_normal(0.2, kendall = 0.3), "only one of")
  expect_refusal(wm_normal(spearman = 2), "`spearman` must be")
})
