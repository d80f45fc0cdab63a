# Judges of items with these true scores.
panel_of <- function(truth, judges, missing = 0) {
  x <- truth + matrix(rnorm(length(truth) * judges), length(truth))
  replace(x, runif(length(x)) < missing, NA)
}

with_intervals_of <- function(x, ..., nboot = 200) {
  kept(x, "spearman", nsim = 1, conf.int = TRUE, nboot = nboot, threads = 1, ...)
}

judge_draws <- function(x, by_items = FALSE) {
  ratings <- with_scores(table_ratings(x, seq_len(nrow(x))), wr_spearman(), 1)
  rule <- list(ties_copies = FALSE, prior_weight = 0)
  cpp_judges_bootstrap(ratings, by_items, rule, new_run(2000), 1)
}

test_that("a resample of judges is their mean correlation without the copies, as a W", {
  set.seed(1)
  x <- panel_of(1:7 / 3, 4)
  correlations <- cor(x, method = "spearman") - diag(4)
  counts <- as.matrix(expand.grid(rep(list(0:3), 4)))
  counts <- counts[rowSums(counts) == 4, ]
  means <- rowSums(counts %*% correlations * counts) / (16 - rowSums(counts^2))
  drawn <- na.omit(c(judge_draws(x)$plain))
  expect_setequal(round(drawn, 6), round((1 + 3 * means) / 4, 6))
})

test_that("copies of a judge do not raise the coefficient, with missing ratings either", {
  set.seed(2)
  for (missing in c(0, 0.3)) for (strength in c(0, 1)) {
    x <- panel_of(strength * rnorm(200), 10, missing)
    expect_near(mean(judge_draws(x)$plain, na.rm = TRUE), kept(x, "spearman")$estimate[[1]], 0.01)
  }
})

test_that("resampling items gives the spread of a plain bootstrap", {
  set.seed(3)
  x <- panel_of(rnorm(80), 5)
  plain <- replicate(1000, {
    ranks <- apply(x[sample(80, replace = TRUE), ], 2, rank, ties.method = "random")
    12 * sum((rowSums(ranks) - 5 * 81 / 2)^2) / (25 * (80^3 - 80))
  })
  drawn <- judge_draws(x, TRUE)$plain
  expect_near(mean(drawn), mean(plain), 0.005)
  expect_ratio(sd(drawn), sd(plain), 0.1)
})

test_that("the intervals cover the mean coefficient, and the ranks all at once", {
  set.seed(4)
  truth <- 10:1 / 4
  for (resample in c("judges", "items")) {
    runs <- replicate(1000, {
      scores <- if (resample == "judges") truth else rnorm(20)
      result <- with_intervals_of(panel_of(scores, 15, 0.2), resample = resample)
      ranks <- rank(-scores)[result$consensus$item]
      holds <- with(result$consensus, all(rank.low <= ranks & ranks <= rank.high))
      c(result$estimate, result$conf.int, holds)
    })
    expect_level(misses(runs[2:3, ], mean(runs[1, ])), at_most = TRUE)
    expect_lt(mean(runs[3, ] - runs[2, ]), 1.4 * 3.92 * sd(runs[1, ]))
    expect_level(runs[4, ] == 0, at_most = TRUE)
  }
})

test_that("rank intervals seldom part equal items, and close in as the judges grow", {
  set.seed(5)
  lows <- replicate(1000, with_intervals_of(panel_of(numeric(8), 25))$consensus$rank.low)
  expect_level(colSums(lows > 1) > 0)
  many <- with_intervals_of(panel_of(c(3, 2, 2, 1, 0), 300, 0.3))$consensus
  expect_equal(as.list(many[4:5]), list(rank.low = c(1, 2, 2, 4, 5), rank.high = c(1, 3, 3, 4, 5)))
  same <- with_intervals_of(matrix(c(4, 2, 2, 1), 4, 6))$consensus
  expect_equal(as.list(same[4:5]), list(rank.low = c(1, 2, 2, 4), rank.high = c(1, 3, 3, 4)))
})

test_that("the widest gap is that of all the pairs", {
  set.seed(6)
  for (k in 1:20) {
    errors <- rnorm(15)
    stderrs <- rexp(15)
    expect_equal(
      widest_gap(errors, stderrs), max(outer(errors, errors, "-") / outer(stderrs, stderrs, "+"))
    )
  }
})

test_that("no item is put behind one that no judge links it to", {
  set.seed(7)
  x <- rbind(cbind(panel_of(3:1 * 9, 20), matrix(NA, 3, 20)), NA, NA)
  x[4:5, 21:40] <- panel_of(2:1 * 9, 20)
  consensus <- suppressWarnings(with_intervals_of(x), classes = "wtest_unlinked")$consensus
  consensus <- consensus[order(consensus$item), ]
  expect_equal(consensus$rank.low, c(1, 2, 3, 1, 2))
  expect_equal(consensus$rank.high, c(3, 4, 5, 4, 5))
})

test_that("the interval is two-sided, follows its level, and leaves the test as it was", {
  test <- function(...) withr::with_seed(1, wtest_concordance(attitude, ...))
  result <- test(conf.int = TRUE, conf.level = 0.8)
  expect_equal(confint(result), rbind(C_T = setNames(c(result$conf.int), c("10 %", "90 %"))))
  expect_lt(diff(result$conf.int), diff(test(conf.int = TRUE)$conf.int))
  expect_identical(result[c("p.value", "judges")], test()[c("p.value", "judges")])
  expect_output(print(result), "resampled: judges.*80 percent confidence interval")
  expect_named(test()$consensus, c("item", "score", "rank"))
})

test_that("too few judges, and too many draws, get a word", {
  expect_refusal(wtest_concordance(cars, conf.int = TRUE), "resample = \"items\"")
  expect_length(wtest_concordance(cars, conf.int = TRUE, resample = "items")$conf.int, 2)
  expect_warning(wtest_concordance(USArrests, conf.int = TRUE), "fewer than 5 judges")
  expect_refusal(wtest_concordance(attitude, conf.int = TRUE, nboot = 1e7), "Lower `nboot`")
  expect_refusal(wtest_concordance(attitude, conf.int = TRUE, conf.level = 1), "`conf.level`")
  expect_refusal(wtest_concordance(attitude, resample = "blocks"), "`resample`")
})
