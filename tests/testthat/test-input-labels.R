labelled_cars <- function() {
  data.frame(mtcars[c("hp", "disp", "wt")], car = rownames(mtcars), row.names = NULL)
}

test_that("a column of labels is named by `id` or found, wherever there are columns", {
  calls <- list(
    function(data, ...) wcor(data, ...),
    function(data, ...) wtest_pairwise(data, ...),
    function(data, ...) wtest_matrix(data, ...)$p.value,
    function(data, ...) wtest_concordance(data, ...)$consensus,
    function(data, ...) wtest_items(wtest(data, hp ~ disp, ...)),
    function(data, ...) wtest_leaderboard(data, hp ~ ., ..., nboot = 100)$conf.low,
    function(data, ...) wtest_leaderboard(mtcars$mpg, data, ..., nboot = 100)$conf.low,
    function(data, ...) wtest_compare(data, hp ~ ., ..., nboot = 100)$p.value
  )
  frames <- list(labelled_cars(), transform(labelled_cars(), car = factor(car)))
  if (requireNamespace("tibble", quietly = TRUE)) frames[[3]] <- tibble::as_tibble(frames[[1]])
  for (call in calls) {
    seeded <- function(...) withr::with_seed(1, suppressWarnings(call(...), classes = "wtest_size"))
    expected <- seeded(mtcars[c("hp", "disp", "wt")])
    for (frame in frames) {
      expect_silent(stated <- seeded(frame, id = "car"))
      expect_message(found <- seeded(frame), "id = \"car\"", class = "wtest_label_column")
      expect_equal(list(stated, found), list(expected, expected))
    }
  }
})

test_that("text that could be a ranking, or one of several columns, is not taken for labels", {
  cars <- labelled_cars()
  expect_refusal(wcor(transform(cars, car = paste0(seq_along(car), ",5"))), "decimal comma")
  expect_refusal(wcor(transform(cars, car = paste0("$", seq_along(car)))), "symbol")
  expect_refusal(wcor(transform(cars, car = substr(car, 1, 1))), "cannot be ranked")
  expect_refusal(wcor(transform(cars, other = rev(car))), "cannot be ranked")
  expect_refusal(wcor(cars, id = "model"), "`id` names model")
  expect_refusal(wcor(cars, id = 4), "`id` must be the name")
  expect_refusal(wcor(cars[c(1, 1:5), ], id = "car"), "row 2 repeats")
  expect_refusal(wtest(cars$hp, cars$wt, id = "car"), "names a column")
  expect_warning(wcor(cars[c(1, 4)], cars[32:1, c(2, 4)], id = "car"), class = "wtest_misaligned")
})

test_that("labels may be numbers, and may repeat within blocks", {
  runs <- data.frame(
    query = rep(1:2, each = 4), doc = c(11:14, 11:14), a = c(1:4, 1:4) / 3, b = 8:1 / 3
  )
  expect_identical(wtest_items(wtest(runs, a ~ b | query, id = "doc"))$item, as.character(runs$doc))
})

test_that("a data frame may come before its formula, and one column is still a variable", {
  seeded <- function(code) withr::with_seed(1, code)
  expect_identical(
    seeded(wtest(mtcars, hp ~ wt, subset = am == 1, method = "kendall")),
    seeded(wtest(hp ~ wt, mtcars, subset = am == 1, method = "kendall"))
  )
  expect_identical(seeded(wtest(mtcars, formula = ~ hp + wt)), seeded(wtest(~ hp + wt, mtcars)))
  expect_identical(wtest(mtcars["hp"], mtcars$wt)$data.name, "mtcars[\"hp\"] and mtcars$wt")
})

test_that("the column with text among its numbers is blamed, and not the labels", {
  cars <- transform(labelled_cars(), wt = replace(wt, 3, "n/a"))[4:1]
  for (test in list(wcor, wtest_matrix, wtest_concordance, function(x) wtest_compare(hp ~ ., x))) {
    expect_refusal(suppressMessages(test(cars)), "wt` is text.*\"n/a\"")
  }
})
