falling <- function(n) n:1

test_that("the statistic is that of Skillings and Mack", {
  # Brady's eight stutterers under three rhythms, for which the Skillings.Mack package gives 13.28.
  rhythms <- rbind(
    c(3, 1, 5, 2, 0, 0, 0, 0), c(5, 3, 4, NA, 2, 2, 3, 2), c(15, 18, 21, 6, 17, 10, 8, 13)
  )
  result <- suppressWarnings(kept(rhythms, "kendall", distribution = "asymptotic"))
  expect_equal(round(result$statistic[[1]], 2), 13.28)
  expect_equal(result$p.value, pchisq(result$statistic[[1]], 2, lower.tail = FALSE))

  skip_if_not_installed("Skillings.Mack")
  set.seed(1)
  for (size in list(c(4, 12), c(9, 9), c(15, 5))) {
    x <- with_holes(size[1], size[2], 0.3)
    capture.output(peer <- Skillings.Mack::Ski.Mack(x))
    totals <- c(peer$adjustedSum)
    expect_equal(
      kept(x, "spearman", nsim = 9)$statistic[[1]],
      c(totals %*% MASS::ginv(peer$varCovarMatrix) %*% totals)
    )
  }
})

test_that("exact and simulated p-values are those of enumeration, with ties too", {
  skip_if_not_installed("MASS")
  set.seed(2)
  designs <- list(c(4, 4, 0.3), c(3, 6, 0.3), c(6, 3, 0.4))
  for (design in designs) for (digits in c(9, 0)) for (by_rank in c(falling, savage)) {
    x <- with_holes(design[1], design[2], design[3], 2, digits)
    method <- wr_scores(function(i, n) by_rank(n))
    plain <- plain_quadratic(plain_scores(x, by_rank))
    observed <- plain$of(t(rowSums(plain$scores, na.rm = TRUE)))
    null <- plain$of(every_total(plain$scores))
    truth <- tails_of(null, observed)[["greater"]]
    test <- function(...) suppressWarnings(kept(x, method, ...), classes = "wtest_unlinked")
    result <- test(distribution = "exact")
    expect_equal(c(result$statistic[[1]], result$parameter[[1]]), c(observed, mean(null)))
    expect_equal(result$p.value, truth)
    expect_rate(test(distribution = "montecarlo", nsim = 2e4)$p.value, truth, 2e4)
    # Near perfect agreement it gives only a bound, which must hold.
    sampled <- test(distribution = "importance")
    if (sampled$p.bound) expect_gte(sampled$p.value, truth)
    if (!sampled$p.bound) expect_close_log(sampled, log(truth))
  }
})

test_that("a far tail is that of a chain of paired comparisons", {
  # Along a chain the statistic is a sum of independent squared binomial deviates.
  wins <- c(19, 17, 20, 18, 16, 19)
  x <- matrix(NA, 7, 120)
  link <- rep(1:6, each = 20)
  x[cbind(link, 1:120)] <- rep(1:20, 6) <= wins[link]
  x[cbind(link + 1, 1:120)] <- 0.5
  law <- data.frame(sum = 0, mass = 1)
  for (k in 1:6) {
    mass <- rowsum(c(outer(law$mass, dbinom(0:20, 20, 0.5))), c(outer(law$sum, (-10:10)^2, "+")))
    law <- data.frame(sum = as.double(rownames(mass)), mass = c(mass))
  }
  set.seed(3)
  result <- kept(x)
  expect_equal(result$statistic[[1]], sum((wins - 10)^2) / 5)
  expect_close_log(result, log(sum(law$mass[law$sum >= sum((wins - 10)^2)])))
})

test_that("importance sampling agrees with counting where a judge's scores are binned", {
  set.seed(4)
  # The larger is past the size at which the items are tilted jointly.
  for (n in c(100, 250)) {
    x <- with_holes(n, 6, 0.2, 0.25)
    counted <- kept(x, "spearman", distribution = "montecarlo", nsim = 3e5)
    expect_lt(counted$log.p.se, 0.05)
    expect_close_log(kept(x, "spearman", distribution = "importance"), counted$log.p)
  }
})

test_that("near perfect agreement gets a bound that lies between the data's chance and 1e-20", {
  set.seed(5)
  x <- replace(matrix(1:40, 40, 12), sample(480, 48), NA)
  result <- kept(x)
  expect_lt(result$p.value, 1e-20)
  expect_gte(result$log.p, -sum(lfactorial(colSums(!is.na(x)))))
})

test_that("the coefficient, the consensus and the items are those of a linear model", {
  set.seed(6)
  for (digits in c(9, 0)) for (size in list(c(12, 5), c(6, 20))) {
    x <- with_holes(size[1], size[2], 0.35, digits = digits)
    scores <- plain_scores(x, savage)
    fit <- plain_fit(scores)
    result <- kept(x, nsim = 9)
    expect_equal(result$estimate[[1]], summary(fit)$r.squared)
    consensus <- result$consensus[order(result$consensus$item), ]
    expect_equal(consensus$score[-1] - consensus$score[1], unname(coef(fit)[2:size[1]]))
    expect_equal(consensus$n, rowSums(!is.na(x)))
    items <- wtest_items(result)
    share <- function(part) c(rowsum(part^2, fit$model$item)) / sum(scores^2, na.rm = TRUE)
    expect_equal(items$contribution, share(fitted(fit)))
    expect_equal(items$disagreement, share(resid(fit)))
    expect_equal(items$rank.V2, rank(-x[, 2], na.last = "keep"))
  }
})

test_that("the null value is the mean coefficient of independent judges", {
  set.seed(7)
  x <- with_holes(8, 6, 0.4)
  null <- replicate(1000, summary(plain_fit(plain_scores(0 * x + rnorm(48), savage)))$r.squared)
  expect_near(kept(x, nsim = 9)$null.value[[1]], mean(null), 4 * sd(null) / sqrt(1000))
})

test_that("a judge is set against the mean of the others, on the items that they share", {
  set.seed(8)
  x <- with_holes(6, 4, 0.3)
  scores <- plain_scores(x, savage)
  judges <- kept(x)$judges
  expect_equal(judges$n, colSums(!is.na(x)))
  for (j in 1:4) {
    pairs <- na.omit(cbind(scores[, j], rowMeans(scores[, -j], na.rm = TRUE)))
    null <- enumerate(cor, pairs[, 2], pairs[, 1])
    expect_equal(judges$estimate[j], cor(pairs)[1, 2])
    expect_equal(judges$p.value[j], tails_of(null, cor(pairs)[1, 2])[["greater"]])
  }
})

test_that("with nothing missing, every choice gives the same result", {
  results <- lapply(c("drop.items", "drop.judges", "keep"), function(incomplete) {
    withr::with_seed(1, list(
      wtest_concordance(attitude, incomplete = incomplete, conf.int = TRUE),
      wtest_concordance(decrease ~ treatment | rowpos, OrchardSprays, incomplete = incomplete)
    ))
  })
  expect_identical(results[[2]], results[[1]])
  expect_identical(results[[3]], results[[1]])
})

test_that("a vector of scores is thinned out to what its function gives", {
  set.seed(9)
  x <- with_holes(10, 6, 0.4)
  seeded <- function(method) withr::with_seed(1, kept(x, method, nsim = 999))
  for (pair in list(list("topdown", savage(10)), list("spearman", 1:10))) {
    given <- seeded(wr_scores(pair[[2]]))
    expect_equal(given$estimate[[1]], seeded(pair[[1]])$estimate[[1]])
    expect_equal(given$p.value, seeded(pair[[1]])$p.value)
    expect_equal(given$consensus$item, seeded(pair[[1]])$consensus$item)
  }
  for (method in list("normal", "geometric", "both_ends", wr_scores(function(i, n) i <= 5))) {
    expect_gt(seeded(method)$estimate, 0)
  }
  expect_refusal(seeded(wr_scores(1:9)), "9 values, but there are 10")
  expect_refusal(kept(cbind(1:4e4, c(1:9, rep(NA, 39991))), wr_scores(1:4e4)), "function\\(i, n\\)")
})

test_that("long and wide ratings give one seeded result, in any order", {
  set.seed(10)
  x <- with_holes(15, 8, 0.4, 0.3, 1)
  long <- as_long(x)
  seeded <- function(...) {
    result <- withr::with_seed(1, wtest_concordance(..., incomplete = "keep", conf.int = TRUE))
    c(result[c("estimate", "p.value", "conf.int")], result$consensus[-1])
  }
  expected <- seeded(x)
  shuffled <- list(x[sample(15), sample(8)], long[sample(nrow(long)), ])
  expect_equal(seeded(shuffled[[1]]), expected)
  expect_equal(seeded(score ~ item | judge, shuffled[[2]]), expected)
  turned <- transform(long, score = ifelse(judge == "j02", -score, score))
  expect_equal(seeded(score ~ item | judge, turned, top = c(j02 = "smallest")), expected)
  expect_equal(
    seeded(score ~ item | judge, transform(long, score = -score), top = c(score = "smallest")),
    expected
  )
})

test_that("a judge with one rating and an item with none are left out and counted", {
  set.seed(11)
  x <- with_holes(6, 5, 0.2)
  wider <- cbind(rbind(x, NA, NA), c(rep(NA, 7), 1), NA)
  long <- rbind(as_long(wider), data.frame(score = NA, item = "i07", judge = "j07"))
  results <- list(kept(wider), wtest_concordance(score ~ item | judge, long, incomplete = "keep"))
  for (result in results) {
    expect_equal(result$estimate, kept(x)$estimate)
    counts <- unlist(result[c("n", "n.dropped", "n.rankings", "n.rankings.dropped")])
    expect_equal(unname(counts), c(6, 2, 5, 2))
    expect_output(print(result), "6 items by 5 judges\njudges left out for missing ratings: 2")
  }
  expect_refusal(kept(wider[, 5:7]), "At least 2 judges must have 2 or more ratings")
})

test_that("dropping judges keeps those who rated everything, and says when that loses much", {
  x <- as.matrix(USJudgeRatings[1:6, 2:6])
  x[1, 1] <- NA
  dropped <- function(...) wtest_concordance(..., incomplete = "drop.judges", nsim = 9)
  result <- expect_silent(dropped(x))
  expect_equal(result$estimate, dropped(x[, -1])$estimate)
  expect_equal(result$n.rankings.dropped, 1)
  expect_warning(dropped(score ~ item | judge, as_long(x)), "1 of the 5 judges is.*\"j01\"")
  x[2, 2:3] <- NA
  expect_warning(dropped(x), "3 of the 5 judges.*\"keep\"", class = "wtest_missing_rating")
  x[3, 4] <- NA
  expect_refusal(dropped(x), "4 of the 5 judges")
})

test_that("every word about lost items names `incomplete`", {
  x <- as.matrix(USJudgeRatings[1:8, 2:6])
  diag(x) <- NA
  advice <- "incomplete = \"keep\""
  expect_warning(wtest_concordance(x), advice)
  expect_warning(wtest_concordance(score ~ item | judge, as_long(x)), advice)
  expect_refusal(wtest_concordance(x[1:6, ]), advice)
  chain <- transform(data.frame(score = 1:2, judge = rep(1:1200, each = 2)), item = judge + score)
  expect_refusal(wtest_concordance(score ~ item | judge, chain), advice)
})

test_that("`incomplete` takes the place of `na.action`", {
  set.seed(12)
  x <- with_holes(6, 4, 0.3)
  expect_equal(kept(x, na.action = na.omit)$n, 6)
  expect_refusal(kept(x, na.action = na.fail), "`na.action` and `incomplete`")
  withr::local_options(na.action = "na.fail")
  expect_equal(kept(~ ., as.data.frame(x))$n, 6)
  expect_refusal(wtest_concordance(x, incomplete = "all"), "`incomplete` must be")
})

test_that("groups that share no item get a warning, and their statistics add up", {
  set.seed(13)
  parts <- list(with_holes(5, 4, 0.2), with_holes(4, 5, 0.2))
  x <- rbind(cbind(parts[[1]], matrix(NA, 5, 5)), cbind(matrix(NA, 4, 4), parts[[2]]))
  expect_warning(result <- kept(x), "2 groups that share no item", class = "wtest_unlinked")
  apart <- lapply(parts, kept)
  expect_equal(result$statistic, apart[[1]]$statistic + apart[[2]]$statistic)
  expect_equal(result$parameter[[1]], 7)
  expect_equal(result$consensus$group, 1 + (result$consensus$item > 5))
})

test_that("ratings that cannot agree or disagree give NA", {
  chain <- cbind(c(1, 2, NA), c(NA, 1, 2))
  expect_warning(result <- kept(chain), "share too few items")
  expect_equal(c(result$estimate[[1]], result$p.value), c(NA_real_, NA))
  flat <- cbind(c(1, 2, 3), c(NA, 1, 1), c(2, 2, NA))
  expect_warning(result <- kept(flat, conf.int = TRUE), "Fewer than 2 judges")
  expect_true(all(is.na(c(result$conf.int, result$consensus$rank.low))))
})

test_that("a design past the limit is refused", {
  ring <- data.frame(score = 1:3, judge = rep(1:5001, each = 3))
  ring$item <- (ring$judge + 0:2) %% 5001
  expect_error(
    wtest_concordance(score ~ item | judge, ring, incomplete = "keep", top = "largest"),
    "at most 5,000", class = "wtest_too_large"
  )
})

test_that("all the ratings of InstEval are used", {
  skip_on_cran()
  skip_if_not_installed("lme4")
  set.seed(14)
  result <- wtest_concordance(y ~ d | s, lme4::InstEval, incomplete = "keep", conf.int = TRUE)
  expect_equal(sum(result$judges$n) + result$n.rankings.dropped, 73421)
  expect_lt(result$p.value, 1e-100)
  expect_lt(result$null.value, result$conf.int[1])
  means <- with(lme4::InstEval, tapply(y, d, mean))
  expect_gt(cor(result$consensus$score, means[result$consensus$item]), 0.85)
  expect_named(wtest_items(result), c("item", "contribution", "disagreement"))
})

test_that("the zeros of a sparse matrix get a warning, whose advice reads them as missing", {
  skip_if_not_installed("Matrix")
  set.seed(15)
  holed <- with_holes(8, 5, 0.3)
  x <- Matrix::Matrix(replace(holed, is.na(holed), 0), sparse = TRUE)
  expect_warning(kept(x), "zeros are taken as ratings")
  expect_equal(kept(x ~ i | j, Matrix::summary(x))$estimate, kept(holed)$estimate)
})
