test_that("a bar in a formula is never a logical or", {
  blocked <- with(mtcars, p_value(drat, qsec, "kendall", distribution = "asymptotic", block = am))
  for (formula in c(qsec ~ drat | am, ~ drat + qsec | am, qsec ~ (drat | am))) {
    expect_equal(p_value(formula, mtcars, method = "kendall", distribution = "asymptotic"), blocked)
  }
  for (formula in c(hp | am ~ wt, ~ hp + (wt | am))) {
    expect_refusal(wtest(formula, mtcars), "[Bb]locks")
  }
  expect_equal(p_value(hp ~ I(vs | am), mtcars), with(mtcars, p_value(vs | am, hp)))
})

test_that("blocks share the rows of the variables", {
  formula <- Ozone ~ Wind | Month
  trim <- function(frame) na.omit(frame)[-1, ]
  result <- wtest(formula, airquality, Day < 9, trim, method = "kendall")
  frame <- model.frame(Ozone ~ Wind + Month, airquality, Day < 9, trim)
  expect_equal(result$blocks, wtest(frame$Wind, frame$Ozone, "kendall", block = frame$Month)$blocks)
  expect_identical(wtest_items(result)$item, as.integer(rownames(frame))[frame$Month != 6])
})

test_that("a column that data lacks is answered with the nearest", {
  expect_refusal(wtest(mgp ~ wt, mtcars), "`formula` names mgp.*nearest first, are mpg,")
  expect_refusal(wtest(weight ~ time, ChickWeight), "are Time,")
  expect_refusal(wtest(weight ~ log(time), ChickWeight), "are Time,")
  expect_refusal(wtest(mpg ~ wt, mtcars, gears == 4), "`subset` names gears.*are gear,")
})

test_that("data and subset take what model.frame() takes", {
  expected <- p_value(cars$speed[1:9], cars$dist[1:9])
  for (data in list(cars, as.list(cars), list2env(cars), as.matrix(cars), ts(cars))) {
    expect_equal(p_value(dist ~ speed, data, 1:9), expected)
  }
  for (rows in list(-(10:50), 1:50 < 10, paste(1:9))) {
    expect_equal(wtest(dist ~ ., cars, rows)$p.value, expected)
  }
  expect_equal(wtest(cars$dist ~ cars$speed, subset = 1:9)$p.value, expected)
  expect_refusal(wtest(dist ~ speed, cars, "z"), "not a row")
  coded <- structure(c(1, 2, 99, 4, 3), na_values = 99)
  expect_equal(wtest(~ coded + I(1:5), subset = -1, method = "kendall")$n.dropped, 1)
})

test_that("a statistic in the place of `subset` is told to name its argument", {
  for (method in list("Kendall", wr_kendall())) {
    expect_refusal(wtest(mpg ~ hp, mtcars, method), "`subset` was given a statistic.*method =")
  }
  expect_refusal(wtest(mpg ~ hp, mtcars, "Trabant"), "not a row")
})
