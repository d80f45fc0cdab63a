test_that("inputs that other tools get wrong give the right p-value", {
  expect_identical(p_value(1:4, c(2, 4, 1, 3), "kendall"), 1)
  expect_ratio(p_value(1:200, c(61:200, 1:60), "kendall", distribution = "exact"), 0.0010148, 5e-5)
  expect_ratio(p_value(1:20, 1:20, "kendall"), 2 / factorial(20), 1e-9)
  expect_ratio(p_value(1:20, 20:1, "kendall"), 2 / factorial(20), 1e-9)
  expect_ratio(p_value(1:10, 1:10, "spearman"), 2 / factorial(10), 1e-9)
  expect_equal(p_value(1:3, 3:1, "spearman"), 1 / 3)
  expect_equal(expect_silent(p_value(c(1, 1, 2, 3, 3), c(1, 1, 2, 3, 3), "spearman")), 1 / 15)
  expect_equal(p_value(1:5, c(1, 2, 5, 3, 4), "topdown", "greater", "largest"), 32 / 120)
  set.seed(1)
  expect_equal(
    p_value(1:30, 1:30, "topdown", "greater", distribution = "montecarlo", nsim = 999), 0.001
  )
})

test_that("inputs that other tools get wrong give the right estimate", {
  expect_near(wcor(1:2000, c(1001:2000, 1:1000), "spearman"), -0.50000038, 5e-9)
  expect_near(wcor(c(1, 1, 2, 2), c(1, 2, 2, 3), "kendall"), 0.67082, 5e-6)
  expect_near(wcor(c(1, 2, Inf, Inf), 1:4, "kendall"), 0.91287, 5e-6)
  expect_near(wcor(1:5, c(2, 1, 3, 4, 5), "vigna", top = "largest"), 0.9015, 5e-5)
  expect_near(wcor(1:5, c(2, 1, 3, 4, 5), "vigna", top = "smallest"), 0.6715, 5e-5)
  expect_near(wcor(c(12, 2, 1, 12, 2), c(1, 4, 7, 1, 0), "vigna"), -0.5669497, 5e-8)
  expect_near(
    wcor(c(12, 2, 1, 12, 2), c(1, 4, 7, 1, 0), wr_vigna(additive = FALSE)), -0.6220572, 5e-8
  )
  expect_identical(wcor(c(-0, 0, 1), c(0, -0, 5e-324), "kendall"), 1)
})

test_that("no integer overflows at ten million pairs", {
  skip_on_cran()
  n <- 1e7
  y <- c((n / 2 + 1):n, 1:(n / 2))
  expect_near(wcor(1:n, y, "spearman"), 1 - 1.5 * n^2 / (n^2 - 1), 1e-10)
  expect_near(wcor(1:n, y, "kendall"), -1 / (n - 1), 1e-15)
})

test_that("a constant variable gives NA and says so", {
  expect_warning(
    result <- wtest(2:7, c(0, 0, 0, 0, 0, NA)), "`y` is constant among the complete pairs"
  )
  expect_identical(unname(c(result$estimate, result$p.value)), c(NA_real_, NA_real_))
  expect_output(print(result), "p-value = NA")
  expect_warning(expect_identical(wcor(2:4, c(2, 2, 2)), NA_real_), "constant")
})

test_that("too few pairs or unequal lengths get an error with the counts", {
  expect_refusal(wtest(1, 2), "at least 2 complete pairs, not 1")
  expect_refusal(wtest(numeric(), numeric()), "not 0")
  expect_refusal(wtest(c(1, NA, 3), c(1, 5, NaN)), "not 1 \\(2 with missing")
  expect_refusal(wtest(1:3, 1:4), "not 3 and 4")
  expect_refusal(wtest(c(1:3, NA), 1:4, na.action = na.pass), "left missing values")
})

test_that("every ordered type is ranked in its own order", {
  x <- c(3, 1, 4, 1, 5, 9, 2, 6)
  y <- c(2, 7, 1, 8, 2, 8, 1, 9)
  day <- as.Date("2020-01-01")
  forms <- list(
    ordered(letters[10 - x], levels = letters[9:1]), day + x, as.POSIXct(day) + x,
    as.POSIXlt(day + x),
    as.difftime(x, units = "mins"), as.integer(x), matrix(x), data.frame(x), I(x), array(x), ts(x),
    structure(x, labels = c(low = 1), class = c("haven_labelled", "vctrs_vctr", "double"))
  )
  if (requireNamespace("tibble", quietly = TRUE)) forms <- c(forms, list(tibble::tibble(x)))
  for (form in forms) {
    expect_equal(p_value(form, y), p_value(x, y))
    expect_equal(p_value(y, form), p_value(y, x))
  }
  expect_equal(p_value(x > 3, y), p_value(as.double(x > 3), y))
  expect_equal(wtest(structure(x, na_values = 9, na_range = c(1, 1)), y)$n.dropped, 3)
})

test_that("integer64 keeps its order past the precision of a double", {
  skip_if_not_installed("bit64")
  small <- c(-2^32, -2^31, -1, 0, 2^31, 2^40, NA)
  expect_identical(as_ordered_values(bit64::as.integer64(small), "x"), small)
  large <- bit64::as.integer64(
    c("9007199254740993", "9007199254740992", "-9223372036854775807", NA, "9007199254740993")
  )
  expect_identical(as_ordered_values(large, "x"), c(-1, -2, -3, NA, -1))
  expect_silent(wcor(large[1:3], c(0.3, 0.1, 0.2)))
})

test_that("what has no order gets an error with the likely cause", {
  expect_refusal(wtest(c("1,5", "2,5", "10"), 1:3), "`x` is text.*\"1,5\".*decimal comma")
  expect_refusal(wtest(1:3, c("1", "n/a", "3")), "`y` is text.*text such as \"n/a\"")
  expect_refusal(wtest(1:3, c("1", "2", "10")), "numbers written as text")
  expect_refusal(wtest(factor(c("low", "high", "mid")), 1:3), "unordered factor.*\"low\".*ordered")
  expect_refusal(wtest(letters[1:5], letters[c(2, 1, 3, 5, 4)]), "use wtest_lists")
  expect_refusal(wtest(list(1, 2, 3), 1:3), "`x` must be numbers.*a list.*unlist")
  expect_refusal(wtest(1:3, c(1i, 2, 3)), "`y` must be numbers.*complex")
  expect_refusal(wtest(tuna$colour, tuna$panel), "NULL. Is the name of a column misspelt")
  expect_refusal(wtest(tuna, tuna$panel), "one variable, but it has 2 columns")
  expect_refusal(wcor(iris), "`x\\$Species` is an unordered factor, which cannot be ranked. If val")
})

test_that("a symbol on a number is named", {
  expect_refusal(wtest(c("$1200.5", "$3", "-$2"), 1:3), "symbol \"\\$\": remove it")
  expect_refusal(wtest(1:3, factor(c("12%", "7.5 %", "n/a"))), "symbol \"%\": remove it")
  expect_refusal(wcor(data.frame(a = c("1,200 kg", "3 kg"), b = 1:2)), "\"kg\".*gsub\\(\",\"")
  expect_refusal(wtest(c("1.5k", "2M", "7"), 1:3), "one scale")
  expect_refusal(wtest(c("<5", "6", "7"), 1:3), "symbol \"<\"")
  expect_refusal(wtest(c("Q1", "Q2", "Q3"), 1:3), "ordered")
})

test_that("digits restores ties that rounding split, in every function that ranks", {
  set.seed(1)
  split <- c(0.1 + 0.2, 0.3, 0.5, 0.7, 0.2, 0.9)
  tied <- replace(split, 1, 0.3)
  y <- c(1, 4, 2, 6, 3, 5) + 0.5
  runs <- list(
    function(x, ...) wtest(x, y, ...), function(x, ...) wtest(x ~ y, subset = -6, ...),
    function(x, ...) wtest(y, x, na.action = na.fail, ...),
    function(x, ...) wtest_grouped(x, y, ...),
    function(x, ...) wtest_truncated(y, x, ...), function(x, ...) wtest_pairwise(cbind(x, y), ...),
    function(x, ...) wtest_adaptive(y, x, "spearman", nsim = 9, ...),
    function(x, ...) wtest_concordance(data.frame(x, y), ...),
    function(x, ...) list(estimate = wcor(x, y, ...)),
    function(x, ...) list(estimate = wcor(y, cbind(x), ...))
  )
  for (run in runs) {
    expect_identical(run(split, digits = 10)$estimate, run(tied)$estimate)
    expect_false(identical(run(split)$estimate, run(tied)$estimate))
  }
  for (x in list(ordered(1:30), as.Date("2020-01-01") + 1:30)) {
    expect_equal(wcor(x, x[30:1], "kendall", digits = 1), -1)
    expect_equal(wcor(x, 2^(1:30), "kendall", digits = 1), 1)
  }
  expect_refusal(wcor(split, y, digits = 0), "`digits` must be a whole number")
})
