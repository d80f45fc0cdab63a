law_of <- function(name, ...) {
  list(
    density = function(x) match.fun(paste0("d", name))(x, ...),
    quantile = function(u) match.fun(paste0("q", name))(u, ...)
  )
}

best_scores <- function(n, model, ...) wtest_scores(n, wr_lmp(model, ...))

# The mean of f at each order statistic, from the top.
integrated_means <- function(f, n, quantile, from = 0) {
  vapply(n:1, function(i) {
    integrate(function(u) f(quantile(u)) * dbeta(u, i, n + 1 - i), from, 1, rel.tol = 1e-10)$value
  }, 0)
}

test_that("each part of a model is drawn from its own law", {
  set.seed(1)
  cdfs <- list(
    extreme_value_min = function(x) 1 - exp(-exp(x + digamma(1))), exponential = pexp,
    uniform = punif, logistic = plogis
  )
  fits <- function(values, cdf, ...) expect_gt(ks.test(values, cdf, ...)$p.value, 1e-3)
  for (name in names(cdfs)) {
    fits(rpairs(2e4, wm_hajek_sidak(0, law_x = name))$x, cdfs[[name]])
    fits(rpairs(2e4, wm_contamination(delta = 0, law_y = name))$y, cdfs[[name]])
    fits(rpairs(2e4, wm_bhuchongkul(1, law_z = name))$x, cdfs[[name]])
    fits(rpairs(2e4, wm_logistic_regression(family = name))$x, cdfs[[name]])
    fits(rpairs(2e4, wm_farlie(law_y = name))$y, cdfs[[name]])
  }
  pairs <- rpairs(2e4, wm_konijn(0, law_of("t", 3), law_y = "exponential"))
  fits(pairs$x, pt, 3)
  fits(pairs$y, pexp)
  expect_equal(dim(rpairs(0, wm_contamination(family = law_of("cauchy")))), c(0, 2))
})

test_that("the top-down test is best for the left-skewed extreme value family", {
  expect_near(
    best_scores(9, wm_hajek_sidak(family = "extreme_value_min")),
    outer(savage(9) - 1, savage(9) - 1), 1e-12
  )
  for (model in list(wm_konijn, wm_bhuchongkul, wm_logistic_regression)) {
    expect_near(
      best_scores(9, model(family = "extreme_value_min")),
      best_scores(9, model(family = "extreme_value"))[9:1, 9:1], 1e-8
    )
  }
  expect_equal(wm_konijn(family = "extreme"), wm_konijn(family = "extreme_value"))
})

test_that("a law given as functions has the scores of the same law given by name", {
  for (name in names(families)) {
    law <- families[[name]][c("density", "quantile")]
    same <- function(model, ...) {
      expect_near(best_scores(30, model(law), ...), best_scores(30, model(name), ...), 1e-5)
    }
    same(function(law) wm_hajek_sidak(family = law))
    same(function(law) wm_konijn(family = "logistic", ratio = 0.5, law_x = law))
    same(function(law) wm_contamination(0.3, law_x = law))
    same(function(law) wm_contamination(0.3, law_x = law), jump = FALSE)
    same(function(law) wm_contamination(law_x = law, weight = pnorm))
  }
})

test_that("scores for unequal laws match direct integration", {
  n <- 12
  t4 <- integrated_means(function(x) 5 * x / (4 + x^2), n, function(u) qt(u, 4))
  gamma <- integrated_means(function(x) 1 - 3 / x, n, function(u) qgamma(u, 4))
  laws <- list(law_x = law_of("t", 4), law_y = law_of("gamma", 4))
  expect_near(best_scores(n, do.call(wm_hajek_sidak, laws)), outer(t4, gamma), 1e-6)
  expect_near(
    best_scores(n, do.call(wm_konijn, c(laws, ratio = 0.5))),
    outer(t4, integrated_means(identity, n, laws$law_y$quantile)) +
      0.5 * outer(integrated_means(identity, n, laws$law_x$quantile), gamma),
    1e-5
  )
  top <- integrated_means(function(x) 5 * x / (4 + x^2), n, laws$law_x$quantile, from = 0.8)
  expect_near(best_scores(n, do.call(wm_contamination, laws), FALSE), outer(top, gamma), 1e-6)
  far <- wm_hajek_sidak(law_x = law_of("norm", 1e4, 1e-2), law_y = law_of("norm", -5, 100))
  expect_near(best_scores(n, far), best_scores(n, wm_hajek_sidak()), 1e-6)
})

test_that("`rho` is the correlation, whatever the laws", {
  set.seed(2)
  coin <- list(quantile = function(u) qbinom(u, 1, 0.3))
  for (laws in list(
    list(family = "extreme_value_min"), list(law_x = "logistic", law_y = "uniform"),
    list(law_z = "exponential"), list(family = law_of("gamma", 3, 0.1)), list(law_z = coin),
    list(law_z = law_of("norm", -2)), list(law_x = law_of("t", 6), law_z = "uniform"),
    list(family = "exponential", weight = pnorm)
  )) {
    model <- do.call(wm_contamination, c(rho = 0.2, laws))
    expect_near(cor(rpairs(2e5, model))[1, 2], 0.2, 0.01)
  }
  expect_near(unlist(law_moments(as_law(law_of("t", 2.2)))), c(0, 11), 1e-4)
  expect_near(law_moments(as_law(law_of("lnorm")))$variance, exp(2) - exp(1), 1e-4)
})

test_that("margins change Morgenstern's correlation, and no rank", {
  set.seed(3)
  expect_near(cor(rpairs(2e5, wm_morgenstern(0.8, "exponential")))[1, 2], 0.8 / 4, 0.01)
  expect_near(cor(rpairs(2e5, wm_morgenstern(0.8, list(quantile = qnorm))))[1, 2], 0.8 / pi, 0.01)
  ranks <- function(...) lapply(withr::with_seed(1, rpairs(50, wm_farlie(...))), rank)
  expect_equal(ranks(law_x = "normal", law_y = law_of("cauchy")), ranks())
  expect_equal(best_scores(5, wm_morgenstern(family = "normal")), best_scores(5, wm_morgenstern()))
})

test_that("power is the same for a law by name and as functions", {
  set.seed(4)
  power <- function(law, ...) {
    model <- wm_contamination(0.3, rho = 0.3, law_x = law, law_z = "logistic")
    wtest_power(29, model, list(wr_weighted_spearman(0.3), "topdown"), nsim = 1e4, ...)$power
  }
  expect_near(power(law_of("exp")), power("exponential"), 0.025)
  grid <- wtest_power(10, wm_hajek_sidak(law_z = c("normal", "uniform")), nsim = 2000)
  expect_gt(grid$power[grid$law_z == "normal"], grid$power[grid$law_z == "uniform"] + 0.1)
})

test_that("a bad law gets a clear error", {
  expect_refusal(wm_konijn(law_x = dnorm), "`law_x` must be one of")
  expect_refusal(wm_konijn(law_x = list(dnorm, qnorm)), "two named functions")
  expect_refusal(wm_konijn(law_y = list(density = dnorm, quantile = qlogis)), "different laws")
  expect_refusal(wm_konijn(law_y = list(quantile = dnorm)), "`law_y\\$quantile` must be a quantile")
  expect_refusal(wm_konijn(law_x = law_of("pois", 3)), "continuous")
  expect_refusal(wm_konijn(law_x = list(quantile = qt)), "`law_x\\$quantile` failed")
  expect_refusal(wr_lmp(wm_konijn(family = list(quantile = qnorm))), "needs a `density`")
  expect_refusal(wr_lmp(wm_konijn(family = law_of("cauchy"))), "finite mean")
  expect_refusal(wr_lmp(wm_hajek_sidak(family = law_of("chisq", 1))), "no best scores")
  expect_refusal(wm_contamination(rho = 0.1, law_z = law_of("t", 2)), "`law_z`.*finite variance")
  expect_refusal(wm_contamination(rho = 0.4, law_z = "exponential"), "out of reach")
  expect_output(print(wm_konijn(law_x = law_of("t", 3))), "law_x = <law>")
})

test_that("the published design takes a law given as functions, and states its cut", {
  set.seed(5)
  power <- function(law, design) {
    model <- wm_contamination(0.3, rho = 0.25, family = law)
    wtest_power(19, model, c("weighted_kendall", "topdown"), nsim = 1e4, design = design)
  }
  published <- power("logistic", "published")
  expect_near(power(law_of("logis"), "published")$power, published$power, 0.025)
  expect_equal(published$cut, c(0.3, NA))
  expect_equal(power("logistic", "observed")$cut, c(0.2, NA))
})
