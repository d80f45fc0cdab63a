# The graphics calls that a plot made.
drawn <- function(code) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  graphics::par(mex = 0.8, cex = 0.9)
  before <- graphics::par("mfrow", "mar", "mex", "cex", "oma", "mgp")
  force(code)
  testthat::expect_equal(graphics::par(names(before)), before)
  lapply(grDevices::recordPlot()[[1]], function(entry) entry[[2]])
}

calls_to <- function(calls, name) Filter(function(call) identical(call[[1]]$name, name), calls)

test_that("the plot of a test shows each item, and the overlap at each depth", {
  result <- wtest(~ A + B, maturi_rankings, top = "smallest")
  shapes <- lapply(calls_to(drawn(plot(result)), "C_plotXY"), `[[`, 2)
  expect_equal(shapes[[2]][c("x", "y")], list(x = maturi_rankings$A, y = maturi_rankings$B))
  overlap <- vapply(1:20, function(k) mean(maturi_rankings$B[1:k] <= k), 0)
  expect_equal(shapes[[length(shapes)]]$y, overlap)
})

test_that("every statistic and every kind of result can be drawn", {
  set.seed(1)
  data <- sample_pairs(15, c(9, 7))
  results <- c(
    lapply(
      all_statistics(15),
      function(method) wtest(data$x, data$y, method, distribution = "montecarlo", nsim = 10)
    ),
    list(
      wtest_grouped(occupationalStatus), wtest_concordance(USArrests, nsim = 10),
      wtest_shapiro_francia(precip),
      wtest_adaptive(data$x, data$y, nsim = 10), wtest_truncated(9:1 / 2, c(2, 1, 5, rep(NA, 6))),
      wtest_truncated(9:1 / 2, c(2, 1, 5, rep(NA, 6)), y_scale = "ranks"), wtest(c(1, 3), c(2, 5))
    )
  )
  for (result in results) expect_gt(length(drawn(expect_silent(plot(result, main = "Title")))), 5)
})

test_that("the bars of a null distribution hold its probability", {
  set.seed(2)
  for (null in list(
    wtest_null(5, "kendall"), wtest_null(8), wtest_null(11), wtest_null(80), wtest_null(30, "vigna")
  )) {
    bars <- calls_to(drawn(plot(null)), "C_rect")[[1]]
    expect_near(sum((bars[[4]] - bars[[2]]) * bars[[5]]), 1, 1e-3)
  }
})

test_that("power curves get a panel for each other setting", {
  set.seed(3)
  power <- wtest_power(c(10, 20), wm_normal(1:3 / 4), c("topdown", "kendall"), nsim = 50)
  expect_length(calls_to(drawn(plot(power)), "C_plot_new"), 2)
  expect_length(calls_to(drawn(plot(power, along = "n")), "C_plot_new"), 3)
  expect_length(calls_to(drawn(plot(power[power$n == 10, ])), "C_plot_new"), 1)
})

texts_in <- function(calls) unlist(lapply(calls_to(calls, "C_text"), `[[`, 3))

test_that("the chance band is conditional on the ties", {
  by_permutation <- function(x, y, depths, orders) {
    in_top <- function(values, k) {
      start <- rank(-values, ties.method = "min") - 1
      pmin(pmax((k - start) / (rank(-values, ties.method = "max") - start), 0), 1)
    }
    vapply(depths, function(k) {
      shares <- matrix(in_top(y, k)[orders], nrow(orders)) %*% in_top(x, k) / k
      quantile(shares, c(0.025, 0.975), type = 1, names = FALSE)
    }, c(0, 0))
  }
  band <- function(x, y, depths) chance_band(wtest(x, y, nsim = 10)$details$ranks, depths)
  x <- c(5, 5, 5, 4, 3, 3, 1)
  y <- c(9, 7, 7, 7, 7, 2, 2)
  expect_equal(band(x, y, 1:7), by_permutation(x, y, 1:7, permutations(7)))
  expect_equal(band(mtcars$gear, mtcars$carb, 4)[2], 0.32)

  set.seed(4)
  x <- rep(1:5, c(500, 300, 300, 250, 150))
  y <- rep(1:3, c(600, 700, 200))
  depths <- c(50, 180, 300, 800, 1200)
  expect_near(
    band(x, y, depths), by_permutation(x, y, depths, t(replicate(4000, sample(1500)))), 0.003
  )
  untied <- chance_band(list(n = 1e5), c(10, 3000))
  expect_equal(untied[, 2], qhyper(c(0.025, 0.975), 3000, 97000, 3000) / 3000)
})

test_that("a shared point shows how many items it holds", {
  counts <- table(mtcars$gear, mtcars$carb)
  shown <- texts_in(drawn(plot(wtest(mtcars$gear, mtcars$carb), "ranks")))
  expect_equal(sort(as.numeric(shown)), sort(as.numeric(counts[counts > 1])))
})

test_that("many independent items show no pattern, and no power of ten", {
  set.seed(5)
  calls <- drawn(plot(wtest(runif(1e5), runif(1e5), "spearman"), "ranks"))
  shades <- grDevices::col2rgb(calls_to(calls, "C_rect")[[1]]$col)
  expect_lt(median(abs(shades["red", ] - shades["blue", ])), 10)
  labels <- unlist(lapply(calls_to(calls, "C_axis"), function(call) Filter(is.character, call)))
  expect_true("100k" %in% labels && !any(grepl("e\\+", labels)))
})

test_that("keys name the rankings and the statistics", {
  set.seed(6)
  expect_setequal(
    trimws(texts_in(drawn(plot(wtest_concordance(USArrests, nsim = 10))))), names(USArrests)
  )
  power <- wtest_power(c(10, 20), wm_normal(1:2 / 4), c("topdown", "kendall"), nsim = 50)
  expect_equal(trimws(texts_in(drawn(plot(power)))), c("topdown", "kendall"))
})

test_that("panels go into the user's own layout, which stays as it was", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  graphics::layout(matrix(1:3, 1), widths = c(1, 1, 2))
  plot(wtest(~ Assault + Murder, USArrests))
  plot(1)
  expect_equal(graphics::par("fig"), c(0.5, 1, 0, 1))
})

test_that("the plot of a study shows its weighted ranks, and the weight in common at each depth", {
  set.seed(1)
  d <- study_data()
  w <- d$w / mean(d$w)
  shapes <- lapply(calls_to(drawn(plot(seeded(wtest(y ~ x, d, weights = w)))), "C_plotXY"), `[[`, 2)
  expect_equal(shapes[[2]]$x, sort(weighted_ranks(-d$x, w)) + 0.5)
  in_top <- function(v, k) pmin(pmax((k - weighted_ranks(-v, w)) / w + 0.5, 0), 1)
  overlap <- vapply(1:80, function(k) sum(w * in_top(d$x, k) * in_top(d$y, k)) / k, 0)
  expect_equal(shapes[[length(shapes)]]$y, overlap)
  compared <- drawn(plot(seeded(wtest_compare(x ~ y + z, d, weights = w, nboot = 100))))
  expect_equal(calls_to(compared, "C_plotXY")[[3]][[2]]$y, overlap)

  rownames(d) <- paste0("item", 1:80)
  results <- seeded(list(
    wtest(y ~ x, d, covariates = ~age), wtest(round(y) ~ round(x), d, cluster = id),
    wtest(y ~ x | site, d, cluster = id), wtest(y ~ x, d, average.by = id, cluster = seq_len(80)),
    wtest_items(wtest(y ~ x, d, covariates = ~age, covariate.model = "linear")),
    wtest_matrix(~ x + y + z, d, weights = w), wtest_leaderboard(x ~ y + z, d, cluster = id)
  ))
  for (result in results) expect_gt(length(drawn(plot(result))), 5)
})

test_that("a statistic for both ends is also drawn from the bottom", {
  set.seed(7)
  curves <- function(result) {
    shapes <- lapply(calls_to(drawn(plot(result)), "C_plotXY"), `[[`, 2)
    lapply(shapes, `[`, c("x", "y"))
  }
  tests <- list(
    function(data, ...) wtest(~ Education + Examination, data, ...),
    function(data, ...) wtest(~ Education + Examination, data, weights = swiss$Fertility, ...)
  )
  for (test in tests) {
    halves <- function(data) matrix(curves(test(data, method = "both_ends")), ncol = 2)
    expect_equal(halves(swiss), halves(-swiss)[, 2:1])
  }
  names <- texts_in(drawn(plot(tests[[1]](swiss, method = "both_ends"), "ranks")))
  expect_true(all(c("V. De Geneve", "Oron") %in% names))
  compared <- function(data) {
    curves(wtest_compare(Education ~ Examination + Fertility, data, method = "both_ends"))
  }
  expect_equal(compared(swiss)[5:8], compared(-swiss)[1:4])
  listed <- wtest_lists(letters, letters[c(2:26, 1)], "both_ends")
  expect_true(all(c("a", "z") %in% texts_in(drawn(plot(listed, labels = 3)))))
})

test_that("the plot of a concordance shows its rank intervals, and both ends if asked", {
  set.seed(8)
  x <- replace(as.matrix(USJudgeRatings), sample(516, 50), NA)
  result <- wtest_concordance(x, "both_ends", incomplete = "keep", conf.int = TRUE)
  calls <- drawn(plot(result))
  shown <- result$consensus[c(1:10, 34:43), ]
  expect_equal(calls_to(calls, "C_mtext")[[1]][[2]], shown$item)
  bars <- calls_to(calls, "C_rect")[[1]]
  expect_equal(list(round(bars[[2]]), round(bars[[4]])), list(shown$rank.low, shown$rank.high))
  expect_length(calls_to(calls, "C_plotXY")[[2]][[2]]$x, sum(shown$n))
  expect_gt(length(drawn(plot(wtest_items(result)))), 5)
})

# The places and labels of the ticks that the package itself puts on a side, from left or bottom.
ticks_on <- function(calls, side) {
  is_own <- function(call) call[[2]] == side && is.character(call[[4]])
  axes <- Filter(is_own, calls_to(calls, "C_axis"))
  at <- axes[[1]][[3]]
  stats::setNames(at, axes[[1]][[4]])[order(-at)]
}

test_that("a variable with a few values shows them, and each item lies at its own", {
  set.seed(8)
  answers <- c("never", "seldom", "often", "always")
  d <- data.frame(a = sample(6, 90, TRUE, 6:1), age = rnorm(90), id = rep(1:30, 3))
  d$b <- ordered(sample(answers, 90, TRUE), c("not used", answers))
  for (result in list(wtest(~ a + b, d), wtest(~ a + b, d, cluster = id, weights = 1:90))) {
    calls <- drawn(plot(result, "ranks"))
    expect_named(ticks_on(calls, 1), as.character(1:6))
    expect_named(ticks_on(calls, 2), answers)
    points <- calls_to(calls, "C_plotXY")[[2]][[2]]
    expect_setequal(
      paste(round(points$x, 6), round(points$y, 6)),
      paste(round(ticks_on(calls, 1)[d$a], 6), round(ticks_on(calls, 2)[as.character(d$b)], 6))
    )
  }
  labels <- function(side, ...) names(ticks_on(drawn(plot(wtest(...), "ranks")), side))
  expect_equal(labels(1, ~ a + age, d, top = c(a = "smallest")), as.character(6:1))
  expect_equal(labels(1, ~ a + b, d, method = "ap", reference = "b"), answers)
  expect_equal(labels(1, 1 + d$a * 1e-6, d$age), paste0("1.00000", 1:6))
  # These have ranks: many values, adjusted ones, and numbers that stand for something else.
  expect_true("80" %in% labels(2, ~ a + age, d))
  expect_true("80" %in% labels(1, ~ a + b, d, covariates = ~age))
  screened <- wtest_truncated(d$a, ifelse(d$a <= 3, d$age, NA), top = c("smallest", "largest"))
  expect_true("60" %in% names(ticks_on(drawn(plot(screened, "ranks")), 1)))
  expect_true("80" %in% labels(1, .Date(d$a), d$age))
  expect_true("80" %in% labels(1, numeric_version(paste0("1.", d$a)), d$age))
})

test_that("the counts of a large table of responses are all shown", {
  set.seed(9)
  a <- sample(6, 3000, TRUE, (1:6)^3)
  b <- sample(5, 3000, TRUE)
  counts <- table(a, b)
  calls <- drawn(plot(wtest(a, b), "ranks"))
  expect_equal(sort(as.numeric(texts_in(calls))), sort(as.numeric(counts[counts > 1])))
  expect_false(anyNA(unlist(calls_to(calls, "C_text"))))
})

test_that("wide ticks turn, so that they do not reach the title of the y axis", {
  direction <- function(sample, ...) {
    calls <- drawn(plot(wtest_shapiro_francia(sample), ...))
    Filter(function(call) call[[2]] == 2, calls_to(calls, "C_axis"))[[1]]$las
  }
  expect_equal(direction(precip), 1)
  expect_equal(direction(100 * precip), 0)
  expect_equal(direction(precip, ylim = c(0, 5000)), 0)
  expect_equal(direction(100 * precip, las = 2), 2)
})

test_that("a histogram of blocks stays within the values that a coefficient can take", {
  set.seed(10)
  lists <- function() setNames(replicate(60, sample(letters, 3), FALSE), paste0("q", 1:60))
  results <- list(
    wtest_lists(lists(), lists(), universe = letters, block = TRUE),
    wtest(rnorm(120), rnorm(120), "kendall", block = rep(1:60, 2))
  )
  for (k in 1:2) {
    bars <- calls_to(drawn(plot(results[[k]])), "C_rect")[[1]]
    expect_equal(range(bars[[2]], bars[[4]]), c(c(0, -1)[k], 1))
    expect_equal(sum(bars[[5]]), 60)
  }
})

test_that("the overlap of two lists is drawn as its excess over chance", {
  set.seed(11)
  x <- paste0("g", 1:500)
  y <- x[order(1:500 + rnorm(500, sd = 300))]
  shapes <- calls_to(drawn(plot(wtest_overlap(x, y, depth = 200))), "C_plotXY")
  excess <- vapply(1:200, function(d) sum(x[1:d] %in% y[1:d]) - d^2 / 500, 0)
  expect_equal(shapes[[3]][[2]]$y, rep(excess, each = 2))
})
