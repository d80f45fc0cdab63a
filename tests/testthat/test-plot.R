# The graphics calls that a plot made.
drawn <- function(code) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  before <- graphics::par("mfrow", "mar")
  force(code)
  testthat::expect_equal(graphics::par("mfrow", "mar"), before)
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
