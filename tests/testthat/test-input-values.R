test_that("a class is ranked in the order that xtfrm() gives it", {
  versions <- numeric_version(c("1.10", "1.2", "2.0", "1.9"))
  expect_equal(expect_silent(wcor(versions, c(30, 10, 40, 20))), 1)
  .S3method("xtfrm", "golf_score", function(x) -unclass(x))
  golf <- structure(c(72, 68, NA, 75), class = "golf_score")
  expect_equal(wtest(golf, c(2, 3, 4, 1), "spearman")[c("estimate", "n")], list(c(rho = 1), 3),
               ignore_attr = TRUE)
  .S3method("xtfrm", "medal", function(x) match(unclass(x), c("bronze", "silver", "gold")))
  expect_equal(wcor(structure(c("gold", "bronze", "silver"), class = "medal"), c(9, 1, 5)), 1)
  expect_refusal(wcor(I(c("b", "a", "c")), 1:3), "is text")

  withr::local_envvar(TZ = "UTC")
  skip_if_not_installed("lubridate")
  times <- lubridate::ms(c("1:50", "2:40", "3:30", "4:20"))
  expect_equal(wtest(times, 1:4, "spearman")$estimate[[1]], 1)
  expect_equal(wcor(data.frame(times, place = 1:4), method = "kendall")[1, 2], 1)
  expect_equal(wtest(place ~ times, list(times = times, place = 1:4), -2, method = "kendall")$n, 3)
})

test_that("what a class calls missing is missing among labels and counts too", {
  skip_if_not_installed("haven")
  set.seed(1)
  x <- rnorm(24)
  y <- x + rnorm(24)
  codes <- rep(c(1, 2, 99), each = 8)
  coded <- list(
    haven::labelled_spss(codes, na_values = 99), haven::labelled_spss(codes, na_range = c(90, Inf)),
    haven::labelled_spss(paste(codes), na_values = "99")
  )
  for (block in coded) {
    expect_equal(
      wtest(x, y, block = block)[c("blocks", "n.dropped")],
      wtest(x, y, block = replace(codes, codes == 99, NA))[c("blocks", "n.dropped")]
    )
  }
  counts <- haven::labelled_spss(c(3, 1, 99, 4), na_values = 99)
  expect_refusal(wtest_grouped(data.frame(a = 1:2, b = c(1, 1, 2, 2), n = counts)), "none missing")
  expect_refusal(wcor(haven::labelled(c("b", "a", "c")), 1:3), "is text")
})

test_that("whole numbers are labels in full, however they are stored", {
  expect_identical(levels(read_labels(c(1e5, -0, NA, 0), "b")), c("0", "100000"))
  expect_identical(nlevels(read_labels(1e15 + 0:2, "b")), 3L)
  expect_identical(levels(read_labels(I(c(0.3, 0.1 + 0.2, 2)), "b")), c("0.3", "2"))
})
