# Each item's stretch of its own conditional law, from rms's fit of these terms.
orm_stretches <- function(x, terms) {
  fit <- rms::orm(x ~ terms, family = "probit", eps = 1e-8, maxit = 50)
  cuts <- seq_len(fit$non.slopes)
  above <- c(Inf, stats::coef(fit)[cuts], -Inf)
  predicted <- drop(terms %*% stats::coef(fit)[-cuts])
  level <- match(x, sort(unique(x)))
  cbind(stats::pnorm(-above[level] - predicted), stats::pnorm(-above[level + 1] - predicted))
}

test_that("the probit model gives the probability-scale residuals of rms::orm()", {
  skip_if_not_installed("rms")
  set.seed(1)
  d <- study_data(50)
  terms <- cbind(splines::ns(qnorm(rank(d$age) / 201), 3), d$sex == "m")
  for (coarse in list(identity, round, function(values) values > 0)) {
    a <- rowMeans(orm_stretches(coarse(d$x) + 0, terms))
    b <- rowMeans(orm_stretches(round(d$y, 1), terms))
    result <- wtest(round(y, 1) ~ coarse(x), d, method = "spearman", covariates = ~ age + sex)
    # The ridge, which orm() lacks, moves the slopes by a part in a thousand or less.
    expect_near(result$estimate, cor(a, b), 2e-4)
    expect_near(wtest_items(result)$rank.x, 200 * (1 - a) + 0.5, 0.1)
    products <- (a - mean(a)) * (b - mean(b))
    t <- t.test(products)$statistic * sqrt((200 - 2 - 4) / 199)
    expect_ratio(result$statistic, t, 1e-3)
    expect_equal(result$p.value, 2 * pt(-abs(result$statistic[[1]]), 194))
  }
})

test_that("top-down scores are the means of the score function over each item's stretch", {
  skip_if_not_installed("rms")
  set.seed(1)
  d <- transform(study_data(100), x = round(x), y = round(y))
  terms <- cbind(d$sex == "m", qnorm(rank(d$site) / 401))
  # The integral of -log(1 - u), which Savage's scores approach.
  area <- function(u) ifelse(u < 1, (1 - u) * log1p(-u) + u, 1)
  scores <- function(x) {
    with(list(s = orm_stretches(x, terms)), (area(s[, 2]) - area(s[, 1])) / (s[, 2] - s[, 1]))
  }
  expect_near(wcor(y ~ x, d, covariates = ~ sex + site), cor(scores(d$x), scores(d$y)), 0.005)
})

test_that("the linear model is ppcor's partial correlation", {
  skip_if_not_installed("ppcor")
  linear <- function(...) {
    wtest(mpg ~ hp, mtcars, method = "spearman", covariate.model = "linear", ...)
  }
  expect_near(linear(covariates = ~wt)$estimate, -0.7105263, 1e-7)
  result <- linear(covariates = ~ wt + cyl + am)
  expected <- ppcor::pcor.test(mtcars$mpg, mtcars$hp, mtcars[c("wt", "cyl", "am")], "spearman")
  expect_equal(
    unname(unlist(result[c("estimate", "p.value", "statistic")])), unname(unlist(expected[1:3]))
  )
  expect_equal(
    linear(covariates = ~ wt + cyl + am, alternative = "less")$p.value, expected$p.value / 2
  )
})

test_that("the linear model takes factors, products, other scores and weights", {
  set.seed(1)
  d <- transform(study_data(), grade = factor(id %% 4))
  partial <- function(score, w) {
    residuals <- function(v) {
      stats::lm(score(v) ~ score(age) * sex + grade, d, weights = w)$residuals
    }
    weighted_cor(residuals(d$x), residuals(d$y), w)
  }
  ours <- function(...) {
    wcor(y ~ x, d, covariates = ~ age * sex + grade, covariate.model = "linear", ...)
  }
  d$w <- 1
  expect_equal(ours(), partial(function(v) shared(savage(80), v), d$w))
  d$w <- stats::rexp(80)
  expect_equal(ours("spearman", weights = w), partial(function(v) weighted_ranks(v, d$w), d$w))
})

test_that("a weighted probit is that of the repeated rows", {
  set.seed(1)
  d <- transform(study_data(), w = sample(3, 80, TRUE), y = round(y))
  expect_near(
    wcor(y ~ x, d, "spearman", covariates = ~ sex + site, weights = w),
    wcor(y ~ x, d[rep(1:80, d$w), ], "spearman", covariates = ~ sex + site), 1e-4
  )
})

test_that("a curved confounder is removed, where the usual partial correlation fails", {
  set.seed(1)
  rejects <- replicate(1000, {
    z <- stats::runif(150, -2, 2)
    x <- z^2 + rnorm(150)
    y <- z^2 + rnorm(150) > 1
    vapply(
      covariate_models,
      function(model) wtest(x, y, covariates = z, covariate.model = model)$p.value, 0
    )
  }) <= 0.05
  expect_level(rejects["probit", ])
  expect_gt(mean(rejects["linear", ]), 0.5)
})

test_that("only the ranks of the variables and of the covariates matter", {
  set.seed(1)
  d <- study_data()
  estimate <- function(...) wtest(..., covariates = ~ age + sex)$estimate
  expected <- estimate(y ~ x, d)
  expect_equal(
    estimate(y ~ x, transform(d, x = exp(x), age = -age^3)[80:1, ]), expected, tolerance = 1e-6
  )
  expect_equal(estimate(y ~ x, transform(d, x = -x), top = c(x = "smallest")), expected)
})

test_that("resamples fit the model again, and influences allow for the fit", {
  set.seed(1)
  d <- study_data(15)
  expected <- replicate(300, wcor(y ~ x, drawn_clusters(d, d$id), "spearman", covariates = ~sex))
  expect_same_law(plain_draws(y ~ x, d, "spearman", cluster = id, covariates = ~sex), expected)
  d$y <- round(d$y)
  for (method in c("spearman", "topdown")) {
    estimate <- function(w) wcor(d$x, d$y, method, weights = w, covariates = d[c("age", "sex")])
    derivatives <- unit_derivatives(estimate, d$w, d$id)
    result <- seeded(wtest(
      y ~ x, d, method = method, cluster = id, weights = w, covariates = ~ age + sex,
      conf.method = "influence"
    ))
    shares <- tapply(d$w, d$id, sum) / sum(d$w)
    expect_ratio(result$stderr, sqrt(sum(derivatives^2 / (1 - shares))), 2e-3)
  }
})

test_that("each block has its own fit, and one that is too small for it is left out", {
  set.seed(1)
  d <- study_data(30)
  own <- lapply(split(d, d$site), function(d) wtest(y ~ x, d, covariates = ~ age + sex))
  d <- rbind(d, transform(d[1:5, ], site = 3))
  expect_warning(
    result <- wtest(y ~ x | site, d, covariates = ~ age + sex), class = "wtest_small_blocks"
  )
  estimates <- vapply(own, `[[`, 0, "estimate")
  errors <- estimates / vapply(own, `[[`, 0, "statistic")
  expect_equal(result$blocks$estimate, unname(c(estimates, NA)))
  expect_equal(result$statistic[[1]], sum(estimates) / sqrt(sum(errors^2)))
  expect_equal(result$df, own[[1]]$df + own[[2]]$df)
  expect_equal(sum(wtest_items(result)$contribution), mean(estimates))
})

test_that("a stated value keeps the test of independence given the covariates", {
  set.seed(1)
  d <- study_data()
  result <- seeded(wtest(y ~ x, d, covariates = ~age, null.value = 0.1, nboot = 200))
  expect_equal(result$p.independence, wtest(y ~ x, d, covariates = ~age)$p.value)
  expect_output(print(result), "adjusted for: age, by a probit model\nresampled: items")
})

test_that("separation and a fit that does not converge are reported", {
  set.seed(1)
  d <- study_data()
  expect_warning(result <- wtest(y ~ I(age > 0), d, covariates = ~age), class = "wtest_separation")
  expect_true(is.finite(result$p.value))
  expect_warning(wtest_matrix(cbind(d[c("x", "y")], old = d$age^3), covariates = d$age), "`old`")
  expect_warning(
    wtest(y ~ exp(age), d, covariates = ~age, covariate.model = "linear"), "are constant once"
  )
  panel <- bare_panel(
    cbind(d$x), cbind(d$y), NULL, wr_topdown(),
    study = list(covariates = d["age"], model = "probit")
  )
  panel$models[[1]]$most_steps <- 1
  found <- study_coefficients(with_estimates(panel, 1), "size")
  expect_warning(warn_about_fits(found$x_fit, "x"), "`x` given `covariates` did not converge")
})

test_that("covariates that cannot be used are refused", {
  set.seed(1)
  d <- study_data()
  refused <- function(message, covariates, ..., data = d) {
    expect_refusal(wtest(y ~ x, data, covariates = covariates, ...), message)
  }
  refused("collinear: `I\\(age \\+ w\\)`", ~ age + w + I(age + w))
  refused("collinear: `exp\\(age\\)`", ~ age + exp(age))
  refused("collinear: `id`", ~ factor(id) + id)
  refused("`sex`, which is constant", ~ age + sex, data = d[d$sex == "f", ])
  refused("79 terms, but 80 items bear at most 25. `factor\\(w\\)` is a factor", ~ factor(w))
  refused("3 terms, but 9 items", ~ age + w + z, data = d[1:9, ])
  refused("include `x` itself", ~ age + x)
  for (method in list("kendall", "ap", "vigna", "rbo", wr_blest(TRUE))) {
    refused("`covariates` need a statistic that multiplies.*\"spearman\"", ~age, method = method)
  }
  refused("one side and no bar", z ~ age)
  refused("`covariate.model` must be one of", ~age, covariate.model = "logit")
  refused("`covariate.model` needs `covariates`", NULL, covariate.model = "linear")
  refused("comes from a t test", ~age, distribution = "exact")
  expect_refusal(wtest(y ~ x, d, covariates = age + w), "write ~ age \\+ w")
  expect_refusal(wtest(y ~ x | site, d, covariates = ~site), "constant within each block")
  expect_refusal(
    wtest_compare(x ~ y + z, d, covariates = ~age), "wtest_matrix\\(\\) and wcor\\(\\) take"
  )
})

test_that("the warning about a covariate after the bar has a call that works", {
  advice <- conditions_of(wtest(mpg ~ hp | wt, mtcars))$text
  call <- str2lang(sub(".* use (wtest\\(.*wt\\)).*", "\\1", advice))
  expect_equal(eval(call, list(data = mtcars)), wtest(mpg ~ hp, mtcars, covariates = ~wt))
})
