means_of <- function(d) stats::aggregate(cbind(human, good, poor) ~ system, d, mean)

test_that("average.by gives the test of the means", {
  set.seed(1)
  d <- scored_systems()
  fields <- c("estimate", "statistic", "p.value", "distribution", "n")
  result <- wtest(human ~ poor, d, average.by = system)
  expect_equal(result[fields], wtest(human ~ poor, means_of(d), id = "system")[fields])
  expect_identical(wtest_items(result)$item, letters[1:8])
  expect_output(print(result), "items: the means of 240 rows, by system")
  board <- function(...) seeded(wtest_leaderboard(human ~ good + poor, ..., nboot = 200))
  expect_equal(
    as.data.frame(board(d, average.by = system)), as.data.frame(board(means_of(d), id = "system"))
  )
})

test_that("rows are averaged within blocks, by their weights, after incomplete ones are dropped", {
  set.seed(1)
  d <- transform(scored_systems(), half = prompt %% 2, w = rexp(240))
  d$poor[1:20] <- NA
  means <- do.call(rbind, by(d[-(1:20), ], d[-(1:20), c("system", "half")], function(rows) {
    data.frame(lapply(rows[c("human", "poor", "half")], weighted.mean, rows$w), w = mean(rows$w))
  }))
  result <- seeded(wtest(human ~ poor | half, d, average.by = system, weights = w))
  expected <- seeded(wtest(human ~ poor | round(half), means, weights = w))
  expect_equal(result[c("estimate", "conf.int", "n")], expected[c("estimate", "conf.int", "n")])
  expect_equal(result$n.dropped, 20)
})

test_that("means that are equal but for rounding tie, and tiny ones do not", {
  d <- data.frame(
    g = rep(1:4, each = 3), x = c(1:3, 3:1, 4:6, 0:2) / 10, y = rep(c(1, 2, 4, 3), each = 3)
  )
  expected <- cor(c(2, 2, 5, 1), c(1, 2, 4, 3), method = "kendall")
  expect_equal(wtest(y ~ x, d, method = "kendall", average.by = g)$estimate[[1]], expected)
  d$x <- rep(10^-c(200, 100, 0, 50), each = 3)
  expect_equal(wtest(y ~ x, d, method = "kendall", average.by = g)$estimate[[1]], 1)
})

test_that("with clusters, each resample is averaged anew", {
  set.seed(1)
  d <- scored_systems()[-c(3, 50, 51, 200), ]
  expected <- replicate(600, {
    drawn <- drawn_clusters(d, d$prompt)
    cor(
      rowsum(drawn[c("human", "good")], drawn$system) / tabulate(drawn$system), method = "kendall"
    )[1, 2]
  })
  expect_same_law(
    plain_draws(human ~ good, d, "kendall", average.by = system, cluster = prompt), expected
  )
  result <- seeded(wtest(human ~ good, d, average.by = system, cluster = prompt))
  expect_equal(result$p.independence, wtest(human ~ good, d, average.by = system)$p.value)
  expect_output(print(result), "the 30 clusters of prompt, averaged anew")
})

test_that("items that lie within clusters are resampled as their means", {
  set.seed(1)
  d <- study_data(60)
  means <- stats::aggregate(cbind(x, y) ~ id, d, mean)
  expect_equal(
    seeded(wtest(y ~ x, d, average.by = id, cluster = id %/% 3))$conf.int,
    seeded(wtest(y ~ x, means, cluster = id %/% 3))$conf.int
  )
})

test_that("a leaderboard over prompts tells metrics apart that the means alone cannot", {
  set.seed(2)
  d <- transform(scored_systems(8, 200), poor = good + (system == "f"))
  board <- function(d, ...) {
    seeded(wtest_leaderboard(human ~ good + poor, d, average.by = system, nboot = 500, ...))
  }
  expect_identical(board(d)$rank.low, c(1L, 1L))
  result <- board(d, cluster = prompt)
  expect_identical(result$ranker, c("good", "poor"))
  expect_identical(result$rank.low, 1:2)
  expect_equal(result$estimate, board(d)$estimate)
  expect_gt(summary(result)$differences$conf.low, 0)
  turned <- board(
    transform(d, poor = -poor)[1600:1, ], cluster = prompt, top = c(poor = "smallest")
  )
  expect_equal(as.data.frame(turned), as.data.frame(result))
  compared <- seeded(wtest_compare(
    human ~ poor + good, d, average.by = system, cluster = prompt, nboot = 500
  ))
  expect_equal(compared$p.value, result$p.adjusted[2])
  expect_lt(compared$conf.int[2], 0)
})

test_that("a block without a coefficient is left out of the averages too", {
  set.seed(1)
  d <- transform(scored_systems(9), league = (as.integer(system) - 1) %/% 4)
  limits <- function(d) {
    seeded(wtest(human ~ good | league, d, average.by = system, cluster = prompt))$conf.int
  }
  expect_equal(limits(d), limits(d[d$league < 2, ]))
})

test_that("what cannot be averaged is refused", {
  set.seed(1)
  d <- scored_systems()
  expect_refusal(wtest(human ~ ordered(round(good)), d, average.by = system), "ordered factor")
  expect_refusal(wtest(human ~ replace(good, 1, Inf), d, average.by = system), "infinite values")
  expect_refusal(wtest(human ~ good, d, average.by = rep(1, 240)), "`average.by` makes one item")
  expect_refusal(
    wtest(human ~ good, d, average.by = system, covariates = ~ factor(prompt %% 2)), "varies within"
  )
  expect_refusal(
    wtest(human ~ good, d, average.by = system, cluster = prompt, conf.method = "influence"),
    "averaged over clusters"
  )
})
