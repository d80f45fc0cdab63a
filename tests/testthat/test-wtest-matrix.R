test_that("the matrices hold the table of a symmetric statistic twice", {
  x <- airquality[c(1:7, 10:12), 1:4]
  result <- wtest_matrix(x, method = "kendall", adjust = "BH")
  table <- wtest_pairwise(x, "kendall", "BH")
  expect_equal(as.data.frame(result), as.data.frame(table))
  expect_equal(result$estimate, cor(x, method = "kendall", use = "pairwise"))
  expect_equal(result$n, crossprod(!is.na(x)), ignore_attr = FALSE)
  for (name in c("p.value", "p.adjusted")) {
    expect_true(isSymmetric(result[[name]]))
    expect_equal(result[[name]][lower.tri(diag(4))], table[[name]])
  }
  expect_identical(result$format, object_format)
})

test_that("any other statistic is tested both ways round", {
  set.seed(1)
  x <- awkward_columns(9, 4)
  result <- wtest_matrix(x, method = "blest", alternative = "greater")
  expect_equal(result$estimate, wcor(x, method = "blest", use = "pairwise"))
  expect_equal(result$p.value[4, 1], wtest(x[, 4], x[, 1], "blest", "greater")$p.value)
  apart <- diag(4) == 0
  expect_equal(result$p.adjusted[apart], p.adjust(result$p.value[apart]))
  expect_equal(nrow(as.data.frame(result)), 12)
  expect_output(print(result), "x is the row")
})

test_that("`y` gives the columns", {
  result <- wtest_matrix(swiss[1:9, 1:2], swiss[1:9, 3:5])
  expect_equal(result$estimate, wcor(swiss[1:9, 1:2], swiss[1:9, 3:5]))
  expect_equal(result$p.value[2, 1], wtest(swiss[1:9, 2], swiss[1:9, 3])$p.value)
  expect_refusal(wtest_matrix(swiss, "kendall"), "method = ")
  expect_refusal(wtest_matrix(swiss, max.p = 0.05), "wtest_pairwise")
})

test_that("it prints and plots at any size, with pairs that have no test", {
  set.seed(2)
  x <- cbind(a = 1:20, b = 1:20 + rnorm(20), c = 1, matrix(rnorm(20 * 57), 20))
  withr::local_pdf(NULL)
  before <- par("mar")
  for (columns in c(3, 25, 60)) {
    expect_warning(result <- wtest_matrix(x[, 1:columns], method = "spearman"), "constant")
    expect_output(print(result, most = 20), "\na +1.00 +0.9[0-9]\\*\\*\\* +NA")
    expect_identical(plot(result, main = "Simulated"), result)
  }
  expect_output(print(result, most = 20), "of 60 by 60")
  expect_identical(par("mar"), before)
  expect_refusal(plot(result, alpha = 2), "`alpha`")
})

test_that("corrplot can draw it", {
  skip_if_not_installed("corrplot")
  withr::local_pdf(NULL)
  result <- wtest_matrix(swiss, method = "spearman")
  drawn <- corrplot::corrplot(result$estimate, p.mat = result$p.value)
  expect_equal(sort(drawn$corrPos$p.value), sort(result$p.value))
})
