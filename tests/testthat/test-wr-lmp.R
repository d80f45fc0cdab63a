lmp_scores <- function(n, model, ...) wtest_scores(n, wr_lmp(model, ...))

centred <- function(cells) t(scale(t(scale(cells, scale = FALSE)), scale = FALSE))

normal_density <- function(x, y, theta) {
  exp(-(x^2 + y^2 - 2 * theta * x * y) / (2 * (1 - theta^2))) / (2 * pi * sqrt(1 - theta^2))
}

test_that("Conover's four examples, as plain densities, give their closed forms to 1e-6", {
  n <- 50
  exponential <- outer(savage(n) - 1, savage(n) - 1)
  uniform <- 1 - 2 * (1:n) / (n + 1)
  examples <- list(
    list(wm_mardia(), exponential, function(x, y, theta) {
      exp(-(x + y) / (1 - theta)) * besselI(2 * sqrt(theta * x * y) / (1 - theta), 0) / (1 - theta)
    }),
    list(wm_gumbel(), -exponential, function(x, y, theta) {
      ((1 + theta * x) * (1 + theta * y) - theta) * exp(-x - y - theta * x * y)
    }),
    list(wm_normal(), outer(normal_order_means(n), normal_order_means(n)), normal_density),
    list(
      wm_morgenstern(), outer(uniform, uniform),
      function(x, y, theta) 1 + theta * (1 - 2 * x) * (1 - 2 * y)
    ),
    list(wm_farlie(a = 1), outer(uniform, uniform), function(x, y, theta) {
      dexp(x) * dunif(y, 2, 5) * (1 + theta * (1 - 2 * pexp(x)) * (1 - 2 * punif(y, 2, 5)))
    })
  )
  for (example in examples) {
    expect_near(lmp_scores(n, example[[1]]), example[[2]], 1e-8)
    expect_near(lmp_scores(n, wm_custom(density = example[[3]])), example[[2]], 1e-6)
  }
})

test_that("built-in scores are those of the models' densities", {
  konijn <- function(x, y, theta) {
    determinant <- 1 - 0.5 * theta^2
    dlogis((x - theta * y) / determinant) * dlogis(
      (y - 0.5 * theta * x) / determinant
    ) / determinant
  }
  expect_near(
    lmp_scores(12, wm_custom(density = konijn)), lmp_scores(12, wm_konijn(0.1, "logistic", 0.5)),
    1e-6
  )
  regression <- function(x, y, theta) {
    exp(digamma(1) - x - exp(digamma(1) - x)) * dlogis(y - theta * x)
  }
  expect_near(
    lmp_scores(12, wm_custom(density = regression)),
    lmp_scores(12, wm_logistic_regression(1, "extreme_value")), 1e-6
  )
  farlie <- function(x, y, theta) 1 + theta * (1 - 4 * x^3) * (1 - 1.5 * sqrt(y))
  expect_near(
    lmp_scores(12, wm_custom(density = farlie, support = 0:1)),
    lmp_scores(12, wm_farlie(0.1, 3, 0.5)), 1e-6
  )
})

test_that("dependence of second order is found", {
  shared_term <- function(x, y, theta) {
    normal_density(
      x / sqrt(1 + theta^2), y / sqrt(1 + theta^2), theta^2 / (1 + theta^2)
    ) / (1 + theta^2)
  }
  expect_near(
    lmp_scores(10, wm_custom(density = shared_term)), lmp_scores(10, wm_hajek_sidak()), 1e-5
  )
})

test_that("a density may be scalar, shifted, or independent away from 0", {
  scalar <- function(x, y, theta) prod(dnorm(c(x, y - (theta - 1) * x)))
  shifted <- function(x, y, theta) normal_density((x - 100) / 15, y / 1e-3, theta)
  expect_near(lmp_scores(10, wm_custom(density = shifted)), lmp_scores(10, wm_normal()), 1e-6)
  skip_on_cran()
  expect_near(
    lmp_scores(5, wm_custom(density = scalar, null = 1)), lmp_scores(5, wm_normal()), 1e-6
  )
})

test_that("the contamination scores are those of Theorem 1", {
  n <- 20
  at_order <- function(f, i, from = -Inf) {
    integrate(
      function(x) f(x) * dbeta(plogis(-x), i, n + 1 - i) * dlogis(x), from, Inf, rel.tol = 1e-11
    )$value
  }
  b <- 1 - 2 * (1:n) / (n + 1)
  smooth <- vapply(1:n, at_order, 0, f = function(x) pnorm(x) * tanh(x / 2) - dnorm(x))
  expect_near(
    lmp_scores(n, wm_contamination(family = "logistic", weight = pnorm)), outer(smooth, b), 1e-7
  )

  cut <- qlogis(0.8)
  plain <- vapply(1:n, at_order, 0, f = function(x) tanh(x / 2), from = cut)
  spike <- dlogis(cut) * dbeta(0.2, 1:n, n:1)
  model <- wm_contamination(0.2, family = "logistic")
  expect_near(lmp_scores(n, model, jump = FALSE), outer(plain, b), 1e-7)
  expect_near(lmp_scores(n, model), outer(plain - spike, b), 1e-7)
  expect_near(
    lmp_scores(n, wm_contamination(family = "logistic", weight = function(x) x > cut)),
    outer(plain - spike, b), 1e-7
  )
})

test_that("the jump that Remark 3 drops is not small", {
  likeness <- function(n, jump) {
    scores <- scores_for(wr_lmp(wm_contamination(0.2, family = "logistic"), jump), n)$a[[1]]
    cor(scores, scores_for(wr_weighted_spearman(0.2), n)$a[[1]])
  }
  expect_near(
    c(likeness(99, TRUE), likeness(999, TRUE), likeness(99, FALSE), likeness(999, FALSE)),
    c(0.5, 0.32, 0.98, 0.99), 0.005
  )
})

test_that("large statistics speak for the model's alternative", {
  set.seed(1)
  models <- list(
    wm_gumbel(1), wm_normal(-0.5), wm_morgenstern(-1), wm_konijn(-0.3, "extreme_value"),
    wm_farlie(0.5),
    wm_logistic_regression(-1), wm_bhuchongkul(0.5, "extreme_value"),
    wm_contamination(rho = 0.3, weight = pnorm)
  )
  for (model in models) {
    result <- wtest(
      ~ x + y, rpairs(1000, model), method = wr_lmp(model), alternative = "greater", nsim = 2000
    )
    expect_true(result$estimate > 0 && result$p.value < 0.001, label = format(model))
  }
  expect_near(
    lmp_scores(6, wm_custom(density = normal_density, theta = -0.2)), -lmp_scores(6, wm_normal()),
    1e-6
  )
})

test_that("a model without scores gets a clear error", {
  custom <- function(density, ...) wr_lmp(wm_custom(density = density, ...))
  expect_refusal(custom(normal_density, null = 0.3), "not independent at theta = 0.3")
  expect_refusal(custom(function(x, y, theta) dnorm(x, theta) * dnorm(y)), "no dependence")
  expect_refusal(custom(function(x, y, theta) 3 + x * 0), "`support`")
  expect_refusal(custom(function(x, y) 1), "`density` failed")
  expect_refusal(wr_lmp(wm_custom(rnorm)), "no `density`")
  expect_refusal(wr_lmp(wm_normal(c(-0.5, 0.5))), "both sides")
  expect_refusal(wr_lmp(wm_contamination(p = 1:2 / 10)), "several values of `p`")
  expect_refusal(wtest_null(1e5, custom(normal_density)), "limited to 20,000")
})
