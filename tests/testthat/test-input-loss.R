test_that("a measurement that is given as a block gets a warning that it looks like a covariate", {
  set.seed(1)
  expect_warning(
    result <- wtest(mpg ~ hp | wt, mtcars, method = "spearman"),
    "27 of the 32 items.*rests on 5.*`wt` looks like a covariate", class = "wtest_dropped"
  )
  expect_equal(result$n, 5)
  runs <- list(
    conditions_of(wtest(mtcars$hp, mtcars$mpg, block = mtcars$wt)),
    conditions_of(wtest_compare(mpg ~ hp + qsec | wt, mtcars, nboot = 100)),
    conditions_of(wtest_leaderboard(mpg ~ hp + qsec | wt, mtcars, nboot = 100)),
    conditions_of(wtest_pairwise(~ mpg + hp | wt, mtcars)),
    conditions_of(wtest(mpg ~ hp | I(1:32 / 2), mtcars))
  )
  for (run in runs) expect_match(run$text, "looks like a covariate", all = FALSE)
})

test_that("the warning comes at half of the items, whatever loses them", {
  set.seed(1)
  x <- rnorm(20)
  y <- rnorm(20)
  losing <- function(count) {
    rows <- seq_len(count)
    three <- cbind(x, y, z = replace(x + y, rows, NA))
    lapply(alist(
      wtest(x, y, block = replace(rep("a", 20), rows, NA)),
      wtest(x, y, block = replace(rep("a", 20), rows, LETTERS[rows])),
      wtest(replace(x, rows, 0), y, block = seq_along(x) > count),
      wtest_concordance(three), wcor(three, use = "complete.obs"),
      wtest_matrix(three, na.action = na.omit), wtest_compare(x, y, three[, 3], nboot = 100)
    ), function(call) conditions_of(eval(call)))
  }
  for (run in losing(9)) expect_identical(run$classes, character())
  for (run in losing(10)) expect_match(run$text, "^10 of the 20 items.*[Tt]o keep")
  # A pair that lacks one of its two values has nothing to lose.
  expect_silent(wtest(x, replace(y, 1:15, NA)))
})

test_that("judges in columns who cost half of the items are named, as in long ratings", {
  set.seed(1)
  m <- t(USJudgeRatings[c("INTG", "DMNR", "DILG", "RTEN")])
  m[cbind(1:2, 1:2)] <- NA
  expect_warning(
    wtest_concordance(m, "kendall"), "AARONSON.*ALEXANDER", class = "wtest_missing_rating"
  )
  expect_near(expect_silent(wtest_concordance(m[, -(1:2)], "kendall"))$estimate, 0.431, 5e-4)
  expect_refusal(wtest_concordance(cbind(cars, late = NA)), "`x\\$late` has no values at all")
  long <- transform(OrchardSprays, decrease = replace(decrease, rowpos == 3, NA))
  expect_refusal(wtest_concordance(decrease ~ treatment | rowpos, long), "\"A\" by \"3\"")
})

test_that("rows of bare commas are missing, in every layout", {
  padded <- function(data) {
    lines <- capture.output(write.csv(data, row.names = FALSE))
    read.csv(text = c(lines, rep(strrep(",", ncol(data) - 1), 3)))
  }
  long <- transform(OrchardSprays, rowpos = letters[rowpos])
  wide <- data.frame(car = rownames(mtcars), mtcars[c("mpg", "wt")])
  runs <- data.frame(query = rep(c("p", "q"), each = 3), doc = letters[1:6], score = sqrt(1:6))
  cases <- list(
    list(long, function(d) wtest_concordance(decrease ~ treatment | rowpos, d)$consensus),
    list(long, function(d) wtest_homogeneity(decrease ~ colpos | rowpos, d, nboot = 100)$groups),
    list(wide, function(d) wtest_concordance(d, id = "car")$consensus),
    list(wide, function(d) wtest_items(wtest(mpg ~ ., d))$item),
    list(runs, function(d) wtest_lists(d, runs, block = "query")$blocks),
    list(runs[-1], function(d) wtest_align(a = d, b = runs[-1]))
  )
  for (case in cases) {
    expected <- conditions_of(case[[2]](case[[1]]))
    expect_false(inherits(expected$value, "error"))
    expect_equal(conditions_of(case[[2]](padded(case[[1]]))), expected)
  }
  expect_warning(wtest(mpg ~ wt | c("", "a")[am + 1], mtcars), class = "wtest_missing_label")
})
