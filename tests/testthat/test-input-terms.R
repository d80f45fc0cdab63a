test_that("arithmetic that a formula would drop is an error that shows I(), in every test", {
  for (term in expression(-wt, wt - hp, 1 - wt, wt^2, 2 * wt, wt / hp, 1 / wt, wt:hp, -log(wt))) {
    calls <- list(
      bquote(wtest(mpg ~ .(term))), bquote(wtest(mpg ~ .(term) | cyl)), bquote(wcor(mpg ~ .(term))),
      bquote(wtest_adaptive(mpg ~ (.(term)))), bquote(wtest_homogeneity(mpg ~ .(term) | am)),
      bquote(wtest_leaderboard(mpg ~ .(term) + qsec)), bquote(wtest_concordance(~ .(term) + qsec))
    )
    for (call in calls) {
      call$data <- quote(mtcars)
      expect_error(eval(call), sprintf("I(%s)", deparse(term)), fixed = TRUE, class = "wtest_error")
    }
  }
  expect_near(wtest(mpg ~ I(-wt), mtcars)$estimate, 0.827, 5e-4)
  expect_equal(wtest(-mpg ~ wt, mtcars)$estimate[[1]], wcor(mtcars$wt, -mtcars$mpg))
})

test_that("the algebra that only lists variables still does", {
  cars <- mtcars[c("wt", "mpg", "hp")]
  formulas <- c(
    mpg ~ wt - 1, mpg ~ 0 + wt, mpg ~ -1 + wt, mpg ~ . - hp, mpg ~ wt + hp - hp, ~ wt * mpg,
    ~ (wt + mpg), mpg ~ wt + wt, ~ . - hp
  )
  for (formula in formulas) expect_equal(wtest(formula, cars)$data.name, "wt and mpg")
  expect_warning(wcor(mpg ~ . - hq, cars), "leaves out hq", class = "wtest_formula")
  expect_refusal(wtest(mpg ~ wt | 1, cars), "no variable after")
  expect_refusal(wcor(mpg ~ wt | hp, cars), "blocks.*does not take")
  expect_equal(wcor(cbind(mpg, hp) ~ wt, cars), wcor(cars["wt"], cars[c("mpg", "hp")]))
  many <- as.data.frame(matrix(sin(1:30000), 10))
  expect_equal(wcor(reformulate(names(many)[-1], "V1"), many), wcor(many[-1], many[1]))
})

test_that("a sum on the left is ranked with a warning, which I() silences", {
  set.seed(1)
  expect_warning(
    summed <- wtest_compare(mpg + hp ~ wt + disp, mtcars), "I\\(mpg \\+ hp\\)",
    class = "wtest_formula"
  )
  stated <- expect_silent(wtest_compare(I(mpg + hp) ~ wt + disp, mtcars))
  expect_equal(summed$estimate, stated$estimate)
  expect_warning(wtest((mpg + hp) ~ wt, mtcars), class = "wtest_formula")
})

test_that("a dot after the bar is the other columns", {
  test <- function(formula) withr::with_seed(1, wtest(formula, mtcars[c("mpg", "wt", "am", "vs")]))
  expect_equal(test(mpg ~ wt | .), test(mpg ~ wt | am + vs))
  expect_equal(test(log(mpg) ~ wt | . - vs), test(log(mpg) ~ wt | am))
  expect_equal(test(mpg ~ . | am + vs), test(mpg ~ wt | am:vs))
})
