test_that("the patients of pbcseq give the interval of a plain bootstrap of patients", {
  skip_if_not_installed("survival")
  result <- seeded(wtest(bili ~ chol, survival::pbcseq, method = "spearman", cluster = id))
  expect_near(result$conf.int, c(0.19, 0.39), 0.015)
  expect_identical(c(result$n, result$n.dropped, result$n.clusters), c(1124L, 821L, 304L))
  expect_output(print(result), "resampled: the 304 clusters of id")
})

test_that("clusters leave every estimate as it is, and the p-value agrees with the interval", {
  set.seed(1)
  d <- transform(study_data(), y = round(y))
  for (method in c(all_statistics(nrow(d)), "rbo")) {
    plain <- wtest(y ~ x, d, method = method, distribution = "montecarlo", nsim = 1)
    result <- seeded(wtest(y ~ x, d, method = method, cluster = id, nboot = 200))
    expect_identical(result$estimate, plain$estimate)
    expect_equal(result$null.value, plain$null.value)
    is_outside <- result$null.value < result$conf.int[1] || result$null.value > result$conf.int[2]
    expect_identical(result$p.value <= 0.05, is_outside)
    expect_equal(sum(wtest_items(result)$contribution), result$estimate[[1]])
  }
})

test_that("whole clusters are resampled, across blocks and with their weights", {
  set.seed(1)
  d <- study_data(12)
  law <- function(estimate) replicate(800, estimate(drawn_clusters(d, d$id)))
  expect_same_law(
    plain_draws(y ~ x, d, "kendall", cluster = id),
    law(function(d) cor(d$x, d$y, method = "kendall"))
  )
  expect_same_law(
    plain_draws(y ~ x, d, "spearman", cluster = id, weights = w),
    law(function(d) weighted_spearman(d$x, d$y, d$w))
  )
  within <- function(block) {
    function(d) {
      parts <- split(d, d[[block]])
      own <- vapply(parts, with, 0, cor(x, y, method = "spearman"))
      weighted.mean(own, vapply(parts, nrow, 0))
    }
  }
  expect_same_law(plain_draws(y ~ x | site, d, "spearman", cluster = id), law(within("site")))
})

test_that("blocks that are the clusters are resampled whole", {
  set.seed(1)
  d <- study_data(30)
  run <- function(...) seeded(wtest(y ~ x | id, d, conf.method = "influence", ...))
  fields <- c("estimate", "conf.int", "stderr", "p.value")
  expect_equal(run(cluster = id)[fields], run(resample = "blocks")[fields])
  expect_same_law(
    plain_draws(y ~ x | id, d, "topdown", cluster = id),
    with(run(cluster = id)$blocks, replicate(1000, {
      drawn <- sample(30, replace = TRUE)
      weighted.mean(estimate[drawn], n[drawn] - 1)
    }))
  )
})

test_that("a cluster's influence is the derivative in its weight", {
  set.seed(1)
  d <- study_data()
  shares <- tapply(d$w, d$id, sum) / sum(d$w)
  for (method in c("topdown", "kendall")) {
    derivatives <- unit_derivatives(function(w) wcor(d$x, d$y, method, weights = w), d$w, d$id)
    result <- seeded(wtest(
      y ~ x, d, method = method, cluster = id, weights = w, conf.method = "influence"
    ))
    expect_ratio(result$stderr, sqrt(sum(derivatives^2 / (1 - shares))), 1e-4)
  }
  expect_equal(result$p.value, 2 * pt(-abs(result$statistic[[1]]), 1 / sum(shares^2) - 1))
})

test_that("copies of the rows add nothing if they are clustered", {
  set.seed(1)
  d <- transform(study_data(), id = seq_along(id))
  copied <- d[rep(d$id, 6), ]
  width <- function(result) diff(seeded(result)$conf.int)
  expect_ratio(
    width(wtest(y ~ x, copied, method = "spearman", cluster = id)),
    width(wtest(y ~ x, d, method = "spearman", conf.int = TRUE)), 0.12
  )
  alone <- seeded(wtest_compare(x ~ y + z, d, method = "spearman"))
  together <- seeded(wtest_compare(x ~ y + z, copied, method = "spearman", cluster = id))
  expect_near(together$p.value, alone$p.value, 0.06)
  expect_ratio(together$statistic, alone$statistic, 1e-2)
})

test_that("tests and comparisons hold their level where ignoring the clusters does not", {
  set.seed(1)
  id <- rep(1:25, 6)
  rejects <- replicate(1000, {
    shared <- function() rnorm(25)[id] + rnorm(150) / 3
    d <- data.frame(x = shared(), other = shared())
    d <- transform(d, y = x + shared(), z = x + shared())
    0.05 >= suppressWarnings(c(
      wtest(other ~ x, d, method = "spearman", cluster = id, nboot = 199)$p.value,
      wtest_compare(x ~ y + z, d, method = "spearman", cluster = id, nboot = 199)$p.value,
      wtest_compare(x ~ y + z, d, method = "spearman", nboot = 199)$p.value
    ))
  })
  expect_level(rejects[1, ])
  expect_level(rejects[2, ])
  expect_gt(mean(rejects[3, ]), 0.25)
})

test_that("a seeded result depends on neither the order of the rows nor the clusters' labels", {
  set.seed(1)
  d <- study_data()
  moved <- transform(d[sample(nrow(d)), ], id = paste("patient", 100 - id))
  limits <- function(d) seeded(wtest(y ~ x | site, d, cluster = id, nboot = 200))$conf.int
  expect_equal(limits(moved), limits(d))
  ranks <- function(d) seeded(wtest_leaderboard(x ~ y + z + age, d, cluster = id, nboot = 200))
  expect_equal(ranks(moved), ranks(d))
})

test_that("few clusters, or one with most of the weight, get a warning", {
  set.seed(1)
  d <- study_data()
  few <- function(code, message) expect_warning(code, message, class = "wtest_few_units")
  few(wtest(y ~ x, d, cluster = id %% 6), "only 6 clusters")
  few(wtest_compare(x ~ y + z, d, cluster = id %% 12), "only 12 clusters")
  few(wtest_matrix(~ x + y, d, cluster = id, weights = ifelse(id == 3, 100, 1)), "\"3\" holds 84%")
  few(wtest(y ~ x, d, cluster = id, weights = ifelse(id %in% 1:3, 100, 1)), "A few of the clusters")
  few(wtest(y ~ x, d, weights = replace(w, 1, 1000)), "leave 1.3 items in effect")
  expect_silent(wtest(y ~ x, d, cluster = id, weights = w))
})

test_that("a pair whose complete rows lie in one cluster gets no interval", {
  set.seed(1)
  d <- transform(study_data(), z = ifelse(id == 5, z, NA))
  expect_warning(table <- wtest_pairwise(~ x + y + z, d, cluster = id), "lie in one cluster")
  expect_identical(is.na(table$p.value), c(FALSE, TRUE, TRUE))
})
