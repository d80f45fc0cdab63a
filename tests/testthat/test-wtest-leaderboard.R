# A ranker for each amount of noise.
noisy_rankers <- function(x, noise) {
  rankers <- vapply(noise, function(sd) x + sd * rnorm(length(x)), x)
  `colnames<-`(rankers, names(noise) %||% paste0("r", seq_along(noise)))
}

board_of <- function(..., nboot = 199) {
  suppressWarnings(wtest_leaderboard(..., nboot = nboot, threads = 1), classes = "wtest_coverage")
}

columns_of <- function(board) lapply(board, identity)

test_that("every statistic gives the coefficients of wcor(), best first", {
  set.seed(1)
  x <- round(rnorm(30), 1)
  y <- round(noisy_rankers(x, c(1, 0.2, 3)), 1)
  for (method in c(all_statistics(30), list(wr_rbo()))) {
    board <- board_of(x, y, method)
    expect_equal(board$estimate, unname(sort(wcor(x, y, method)[1, ], decreasing = TRUE)))
    expect_true(all(board$rank.low <= board$rank & board$rank <= board$rank.high))
    expect_identical(board$p.adjusted <= 0.05, board$rank.low > 1)
  }
  expect_s3_class(board, c("wtest_leaderboard", "data.frame"), exact = TRUE)
  expect_named(board, c(
    "ranker", "n", "estimate", "conf.low", "conf.high", "rank", "rank.low", "rank.high",
    "p.adjusted"
  ))
})

test_that("clear gaps are found, and equal rankers share their ranks", {
  set.seed(2)
  x <- rnorm(600)
  y <- noisy_rankers(x, c(poor = 3, good = 0.3, middling = 1))
  board <- wtest_leaderboard(x, cbind(y, twin = exp(y[, "good"])))
  expect_identical(board$ranker, c("good", "twin", "middling", "poor"))
  expect_equal(
    c(board$rank, board$rank.low, board$rank.high), c(1, 1, 3, 4, 1, 1, 3, 4, 2, 2, 3, 4)
  )
  expect_output(print(board), "could be the best, with 95% confidence: good, twin")
  expect_output(print(wtest_leaderboard(x, y)), "the best, with 95% confidence: good\n")
  own <- wtest(x, y[, "poor"], conf.int = TRUE)$conf.int
  expect_near(unlist(board[4, c("conf.low", "conf.high")]), own, 0.015)
})

test_that("a ranker far behind is ruled out even in a small sample", {
  set.seed(3)
  expect_silent(board <- wtest_leaderboard(RTEN ~ ., USJudgeRatings))
  expect_gt(board$rank.low[board$ranker == "CONT"], 1)
})

test_that("the rank intervals hold all the true ranks at once, and are seldom wider than needed", {
  set.seed(4)
  outcomes <- replicate(1000, {
    x <- rnorm(200)
    board <- board_of(x, noisy_rankers(x, rep(c(0.5, 1), each = 4)), "kendall")
    is_good <- board$ranker %in% paste0("r", 1:4)
    c(
      all(board$rank.low <= ifelse(is_good, 1, 5) & board$rank.high >= ifelse(is_good, 4, 8)),
      mean(board$rank.low[!is_good] > 1)
    )
  })
  expect_level(outcomes[1, ] == 0, at_most = TRUE)
  expect_gte(mean(outcomes[2, ]), 0.9)
})

test_that("whole blocks step down as an enumeration of their shuffles does", {
  set.seed(5)
  x <- rnorm(100)
  panel <- new_panel(
    x, noisy_rankers(x, c(0.3, 0.7, 1.5)), gl(5, 20), wr_spearman(),
    list(weights = "equal", resample = "blocks"), 1
  )
  t_of <- function(estimates) {
    means <- colMeans(estimates) * (1 - 100^-1.5)
    scaled <- sweep(estimates, 2, 1 - means^2, "/")
    outer(atanh(means), atanh(means), "-") / as.matrix(dist(t(scale(scaled, scale = FALSE))))
  }
  orders <- rbind(1:3, c(1, 3, 2), c(2, 1, 3), c(2, 3, 1), c(3, 1, 2), 3:1)
  shuffles <- apply(expand.grid(rep(list(1:6), 5)), 1, function(own) {
    t_of(matrix(panel$estimates[cbind(1:5, as.vector(orders[own, ]))], 5))
  })
  t <- t_of(panel$estimates)
  stepped <- function(family) {
    family <- family[order(-t[family])]
    p <- vapply(seq_along(family), function(k) {
      rest <- shuffles[family[k:length(family)], , drop = FALSE]
      mean(apply(rest, 2, max) >= t[family[k]] - 1e-9)
    }, 0)
    replace(array(NA, c(3, 3)), family, cummax(p))
  }
  found <- cpp_step_down(panel, new_run(1e5), 2)
  wins <- which(t > 0)
  expect_near(found$reached[wins] / 1e5, stepped(which(!is.na(t)))[wins], 0.006)
  for (win in wins) {
    own <- function(k) stepped(which(!is.na(t) & (row(t) == k | col(t) == k)))[win]
    expect_near(found$reached_for_better[win] / 1e5, own(row(t)[win]), 0.006)
    expect_near(found$reached_for_worse[win] / 1e5, own(col(t)[win]), 0.006)
  }
})

test_that("items are shuffled as they are in plain R", {
  set.seed(10)
  x <- rnorm(40)
  y <- noisy_rankers(x, c(0.5, 0.7, 1))
  a <- rank(x) - 20.5
  largest_t <- function(ranks) {
    b <- ranks - 20.5
    r <- colSums(a * b) / sum(a^2)
    influences <- (a * b - sweep(a^2 + b^2, 2, r / 2, "*")) / sum(a^2)
    r <- r * (1 - 40^-1.5)
    max(dist(atanh(r)) / dist(t(influences) * (1 - 40^-1.5) / (1 - r^2)))
  }
  ranks <- apply(y, 2, rank)
  found <- cpp_step_down(new_panel(x, y, NULL, wr_spearman(), no_blocking, 1), new_run(4000), 2)
  expect_equal(max(found$t), largest_t(ranks))
  expect_same_law(found$largest, replicate(1000, {
    largest_t(apply(t(apply(ranks, 1, sample)), 2, rank, ties.method = "random"))
  }))
})

test_that("clearly worse rankers are ruled out from 50 items, and equal ones seldom are", {
  set.seed(11)
  ruled_out <- function(rho, method) {
    x <- rnorm(50)
    board <- board_of(x, noisy_rankers(x, sqrt(1 / rho^2 - 1)), method)
    board$rank.low[match(paste0("r", seq_along(rho)), board$ranker)] > 1
  }
  close <- c(0.98, 0.96, 0.96, rep(0.9, 5))
  expect_gt(mean(replicate(60, ruled_out(close, "spearman")[4:8])), 0.6)
  expect_level(replicate(1000, any(ruled_out(rep(0.3, 8), "topdown"))))
})

test_that("rankers with unlike ties are not told apart by that alone", {
  set.seed(12)
  # These amounts of noise give the whole and the halved rankers the same Spearman's rho.
  p <- replicate(1000, {
    x <- rnorm(200)
    y <- noisy_rankers(x, c(2.7, 2.1, 2.7, 2.1))
    y[, c(2, 4)] <- y[, c(2, 4)] > 0
    min(board_of(x, y, "spearman")$p.adjusted)
  })
  expect_level(p <= 0.05)
})

test_that("too few items to tell rule out no one", {
  set.seed(13)
  for (n in 2:3) {
    for (count in c(2, 3, 8)) {
      for (method in c("spearman", "kendall", "topdown")) {
        y <- cbind(best = 1:n, matrix(n:1, n, count - 1, dimnames = list(NULL, 2:count))) / 2
        board <- board_of(1:n / 2, y, method, nboot = 999)
        expect_identical(board$rank.low, rep(1L, count))
        expect_true(all(summary(board)$differences$conf.low <= 0))
      }
    }
  }
})

test_that("with two rankers it is wtest_compare()", {
  for (formula in c(Ozone ~ Solar.R + Wind, Ozone ~ Solar.R + Temp | Month)) {
    board <- withr::with_seed(1, wtest_leaderboard(formula, airquality))
    pair <- withr::with_seed(1, wtest_compare(formula, airquality))
    row <- summary(board)$differences
    sign <- if (row$better == "Solar.R") 1 else -1
    expect_equal(c(row$p.adjusted, board$p.adjusted[2]), rep(pair$p.value, 2))
    expect_equal(sort(sign * c(row$conf.low, row$conf.high)), as.vector(pair$conf.int))
  }
})

test_that("the differences give the ranks, and their intervals agree with their p-values", {
  set.seed(14)
  for (k in 1:20) {
    x <- rnorm(60)
    board <- board_of(x, noisy_rankers(x, c(0.3, 0.4, 0.6, 0.9, 1.5)))
    rows <- summary(board)$differences
    estimates <- setNames(board$estimate, board$ranker)
    expect_equal(rows$estimate, unname(estimates[rows$better] - estimates[rows$worse]))
    expect_identical(rows$conf.low > 0, rows$p.adjusted <= 0.05)
    expect_true(all(rows$conf.low < rows$estimate & rows$estimate < rows$conf.high))
    losses <- table(factor(rows$worse[rows$conf.low > 0], board$ranker))
    expect_identical(board$rank.low, 1L + as.vector(losses))
  }
  expect_named(rows, c("better", "worse", "estimate", "conf.low", "conf.high", "p.adjusted"))
  expect_identical(nrow(rows), 10L)
  expect_identical(nrow(summary(board[1:3, ])$differences), 3L)
})

test_that("the intervals of the differences hold all at once", {
  set.seed(15)
  rho <- c(r1 = 0.9, r2 = 0.8, r3 = 0.8, r4 = 0.5)
  tau <- 2 / pi * asin(rho)
  covered <- replicate(1000, {
    x <- rnorm(60)
    rows <- summary(board_of(x, noisy_rankers(x, sqrt(1 / rho^2 - 1)), "kendall"))$differences
    truth <- tau[rows$better] - tau[rows$worse]
    all(rows$conf.low <= truth & truth <= rows$conf.high)
  })
  expect_level(!covered)
})

test_that("a ranker's interval for itself alone lies within the simultaneous one", {
  seeded <- function(...) withr::with_seed(1, wtest_leaderboard(RTEN ~ ., USJudgeRatings, ...))
  all <- seeded()
  alone <- seeded(simultaneous = FALSE)
  expect_true(all(alone$rank.low >= all$rank.low & alone$rank.high <= all$rank.high))
  expect_lt(sum(alone$rank.high - alone$rank.low), sum(all$rank.high - all$rank.low))
  expect_identical(alone$p.adjusted <= 0.05, alone$rank.low > 1)
  expect_identical(summary(alone)$differences, summary(all)$differences)
  expect_output(print(alone), "for each ranker alone")
  expect_refusal(seeded(simultaneous = NA), "`simultaneous`")
})

test_that("formulas, lists and matrices agree, whatever the order of rows and rankers", {
  seeded <- function(...) columns_of(withr::with_seed(1, board_of(...)))
  expected <- seeded(mtcars$qsec, cbind(mtcars[c("mpg", "drat")], hp = -mtcars$hp))
  top <- c(hp = "smallest")
  expect_equal(seeded(qsec ~ mpg + drat + hp, mtcars, top = top), expected)
  expect_equal(seeded(mtcars[32:1, c(7, 5, 4, 1, 2)], qsec ~ . - cyl, top = top), expected)
  expect_equal(seeded(mtcars$qsec, as.list(mtcars[c("hp", "mpg", "drat")]), top = top), expected)
  expect_equal(
    seeded(-mtcars$qsec, cbind(mtcars[c("mpg", "drat")], hp = -mtcars$hp), top = c(x = "smallest")),
    expected
  )
})

test_that("blocks give the estimates of wtest(), and a dot leaves them out", {
  set.seed(6)
  board <- wtest_leaderboard(Sepal.Length ~ . | Species, iris, block.weights = "equal")
  own <- vapply(iris[board$ranker], function(ranker) {
    wtest(iris$Sepal.Length, ranker, block = iris$Species, block.weights = "equal")$estimate
  }, 0)
  expect_equal(board$estimate, unname(own))
  expect_output(print(board), "within Species.*blocks: 3.*resampled: items")
  whole <- board_of(Sepal.Length ~ . | Species, iris, resample = "blocks")
  expect_identical(whole$rank.low, rep(1L, 3))
})

test_that("what one ranker lacks is dropped for all, and not in silence", {
  set.seed(7)
  x <- rnorm(90)
  y <- noisy_rankers(x, c(a = 1, b = 1, c = 1))
  expect_silent(board <- wtest_leaderboard(x, replace(y, 1:2, NA)))
  expect_equal(sort(board$estimate), sort(unname(wcor(x[-(1:2)], y[-(1:2), ])[1, ])))
  expect_output(print(board), "n = 88.*dropped for missing values: 2")
  expect_warning(
    wtest_leaderboard(x, replace(y, 91:120, NA)), "b \\(30\\)", class = "wtest_dropped"
  )
  expect_refusal(wtest_leaderboard(x, replace(y, 91:180, NA)), "`y\\$b` has the most missing")
  expect_refusal(wtest_leaderboard(x, replace(y, 1, NA), na.action = na.fail), "missing values")
  expect_warning(
    board <- wtest_leaderboard(x, replace(y, 1:30, 0), block = gl(3, 30)),
    "as a had no coefficient",
    class = "wtest_dropped"
  )
  expect_equal(board$n, rep(60, 3))
})

test_that("bad input is refused by name", {
  set.seed(8)
  x <- rnorm(30)
  y <- noisy_rankers(x, c(a = 1, b = 1))
  expect_refusal(wtest_leaderboard(x, list(a = x, b = x[-1])), "`y\\$b` must have the same length")
  expect_refusal(wtest_leaderboard(x[-1], y), "same length")
  expect_refusal(wtest_leaderboard(x, cbind(y, a = x)), "\"a\" more than once")
  expect_refusal(wtest_leaderboard(mpg ~ hp + wt + hp, mtcars), "\"hp\" more than once")
  expect_refusal(wtest_leaderboard(x, cbind(y, flat = 1)), "`y\\$flat` is constant")
  expect_refusal(wtest_leaderboard(0 * x, y), "`x` is constant")
  expect_refusal(wtest_leaderboard(x, y[, 1]), "two or more rankers")
  expect_refusal(wtest_leaderboard(x), "`y`")
  expect_refusal(wtest_leaderboard(~ hp + wt + mpg, mtcars), "on its left")
  expect_refusal(wtest_leaderboard(mpg ~ -hp + wt + drat, mtcars), "To negate it")
  expect_refusal(wtest_leaderboard(x, y, resample = "blocks"), "needs blocks")
  expect_refusal(wtest_leaderboard(x, y, block = 0 * x, resample = "blocks"), "at least 2 blocks")
  expect_refusal(wtest_leaderboard(x, y, block = seq_along(x)), "No block has")
  expect_refusal(wtest_leaderboard(x, y, top = c(c = "smallest")), "`top` names c")
  expect_refusal(wtest_leaderboard(x, matrix(x, 30, 1001)), "limit of 1,000")
  expect_refusal(wtest_leaderboard(x, matrix(x, 30, 20), nboot = 1e7), "`nboot`")
  expect_warning(wtest_leaderboard(x[1:3], y[1:3, ]), "too few|agree", class = "wtest_size")
  expect_warning(wtest_leaderboard(x, cbind(y, rank = rank(x + y[, 1]))), class = "wtest_top_hint")
})

test_that("some of its rows print and plot as a leaderboard, and some columns as a data frame", {
  set.seed(9)
  board <- wtest_leaderboard(RTEN ~ ., USJudgeRatings, "kendall", nboot = 199)
  expect_output(print(board[1:2, ]), "could be the best")
  expect_output(print(board[c("ranker", "rank")]), "ranker rank")
  withr::local_pdf(NULL)
  before <- par("mar")
  expect_identical(plot(board, most = 5), board)
  expect_identical(par("mar"), before)
  expect_refusal(plot(board[c("ranker", "rank")]), "all its columns")
})
