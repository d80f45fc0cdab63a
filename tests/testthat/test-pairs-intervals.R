limits_of <- function(table) unname(as.matrix(table[c("conf.low", "conf.high")]))

test_that("each pair has the interval of wtest(), on its own rows and within any blocks", {
  set.seed(1)
  settings <- list(
    list(method = "kendall", alternative = "greater", conf.level = 0.9, within = 1e-12),
    list(method = "topdown", nboot = 2e4, within = 0.015),
    list(method = "spearman", block = airquality$Month, nboot = 1e4, within = 0.015),
    list(
      method = "spearman", block = airquality$Month, resample = "blocks", nboot = 1e5, within = 0.03
    )
  )
  for (setting in settings) {
    given <- c(setting[names(setting) != "within"], conf.int = TRUE)
    table <- do.call(wtest_pairwise, c(list(airquality[1:3]), given))
    own <- mapply(function(x, y) {
      do.call(wtest, c(list(airquality[[x]], airquality[[y]]), given))$conf.int
    }, table$x, table$y)
    expect_near(limits_of(table), unname(t(own)), setting$within)
  }
})

test_that("a matrix has its intervals as matrices, whatever the order of the columns", {
  seeded <- function(x) withr::with_seed(1, wtest_matrix(x, conf.int = TRUE, nboot = 200))
  result <- seeded(swiss[1:4])
  expect_identical(result$conf.low, t(result$conf.low))
  expect_equal(result$conf.high[lower.tri(diag(4))], as.data.frame(result)$conf.high)
  expect_identical(seeded(swiss[47:1, 4:1])$conf.low[4:1, 4:1], result$conf.low)
  expect_output(print(result), "95% intervals")
  expect_null(wtest_matrix(swiss[1:2])[["conf.low"]])
})

test_that("a pair without an estimate has no interval, and too many are refused", {
  set.seed(2)
  expect_warning(table <- wtest_pairwise(cbind(swiss[1:2], flat = 1), conf.int = TRUE), "constant")
  expect_identical(is.na(table$conf.low), c(FALSE, TRUE, TRUE))
  expect_warning(
    wtest_pairwise(swiss[1:3], wr_geometric(0.5), conf.int = TRUE, nboot = 100),
    "Fertility with Agriculture", class = "wtest_coverage"
  )
  expect_refusal(wtest_pairwise(matrix(rnorm(2e4), 20), conf.int = TRUE), "`conf.int` would take")
  expect_refusal(wtest_pairwise(swiss, resample = "blocks"), "needs blocks")
})

test_that("pairs that share their resamples keep their own intervals, in any layout", {
  set.seed(3)
  columns <- round(matrix(rnorm(360), 60) + rnorm(60), 1)
  columns[1:3, 2:3] <- NA
  top <- c("smallest", "largest")
  for (method in c("spearman", "ap")) {
    table <- wtest_pairwise(
      columns[, 1:3], method, y = `colnames<-`(columns[, 4:6], 4:6), top = top, conf.int = TRUE,
      nboot = 1e4
    )
    own <- mapply(function(i, j) {
      wtest(columns[, i], columns[, j], method, top = top, conf.int = TRUE, nboot = 1e4)$conf.int
    }, rep(1:3, each = 3), 4:6)
    expect_near(limits_of(table), t(own), 0.025)
  }
})

test_that("only the pairs for which Kendall's interval has no width are resampled", {
  set.seed(4)
  table <- wtest_pairwise(transform(swiss[1:2], twin = Fertility), "kendall", conf.int = TRUE)
  own <- wtest(swiss[[1]], swiss[[2]], "kendall", conf.int = TRUE)
  expect_equal(limits_of(table)[1, ], as.vector(own$conf.int))
  expect_near(limits_of(table)[2, ], c(0.96, 1), 0.03)
  expect_output(print(table), "interval by: influence and bootstrap")
})
