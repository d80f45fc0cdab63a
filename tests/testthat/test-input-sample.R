# The grid: each form of input against each test of columns.

set.seed(1)
clean <- data.frame(a = rnorm(40), g = rep(c("u", "v"), 20), year = rep(2001:2005, each = 8))
clean <- transform(clean, b = a + rnorm(40), c = a + rnorm(40))
rownames(clean) <- paste0("item", 1:40)
gappy <- clean
gappy$a[c(3, 17)] <- NA

numbers_of <- function(result) {
  if (is.matrix(result)) return(result)
  lapply(unclass(result)[c("estimate", "p.value", "n")], unname)
}

with_data <- function(test) c(test$formula, quote(d))

# Each returns the run of a test on the rows of `d` from after 2001.
forms <- list(
  columns = function(test, d) run_test(test, d[d$year > 2001, ], test$columns),
  columns_subset = function(test, d) run_test(test, d, test$columns, subset = d$year > 2001),
  formula = function(test, d) run_test(test, d[d$year > 2001, ], with_data(test)),
  named = function(test, d) run_test(test, d, test$formula, data = d, subset = year > 2001),
  pipe = function(test, d) run_test(test, d, c(quote(d), test$formula), subset = year > 2001),
  numbers = function(test, d) run_test(test, d, with_data(test), subset = -(1:8)),
  names = function(test, d) run_test(test, d, with_data(test), subset = paste0("item", 9:40)),
  list = function(test, d) run_test(test, as.list(d), with_data(test), subset = 9:40),
  environment = function(test, d) run_test(test, list2env(d), with_data(test), subset = 9:40),
  matrix = function(test, d) run_test(test, data.matrix(d), with_data(test), subset = 9:40),
  id = function(test, d) {
    d <- data.frame(d, label = rownames(d), row.names = NULL)
    run_test(test, d, c(quote(d), test$formula), id = "label", subset = year > 2001)
  }
)
for (package in c("tibble", "data.table")) {
  if (!requireNamespace(package, quietly = TRUE)) next
  forms[[package]] <- local({
    convert <- if (package == "tibble") tibble::as_tibble else data.table::as.data.table
    function(test, d) run_test(test, convert(d), c(quote(d), test$formula), subset = year > 2001)
  })
}

for_each_cell <- function(d, check, skipped = NULL) {
  for (test in column_tests) {
    for (form in setdiff(names(forms), skipped)) {
      check(forms[[form]](test, d), test, paste(test$f, "by", form))
    }
  }
}

test_that("every form uses the same rows in every test, and says nothing", {
  for (d in list(clean, gappy)) {
    used <- d[d$year > 2001 & !is.na(d$a), ]
    for_each_cell(d, function(run, test, label) {
      expect_identical(run$classes, character(), label = label)
      expected <- run_test(test, used, test$columns)$value
      expect_equal(numbers_of(run$value)[1:2], numbers_of(expected)[1:2], label = label)
      if (is.null(test$rho)) return()
      expect_equal(test$rho(run$value), cor(used$a, used$b, method = "spearman"), label = label)
    })
  }
})

test_that("every form gives the same warning in every test", {
  levels <- c("high", "low", "medium")
  sorted_as_text <- transform(clean, a = ordered(levels[1 + seq_along(a) %% 3]))
  for_each_cell(sorted_as_text, skipped = "matrix", function(run, test, label) {
    if (test$f == "wtest_shapiro_francia") return(expect_s3_class(run$value, "wtest_error"))
    expect_identical(run$classes, "wtest_text_order", label = label)
  })
  with_total <- clean
  with_total[40, c("a", "b", "c")] <- colSums(clean[9:39, c("a", "b", "c")])
  rownames(with_total)[40] <- "Total"
  unnamed <- c("columns", "columns_subset", "names", "list", "environment", "tibble", "data.table")
  for_each_cell(with_total, skipped = unnamed, function(run, test, label) {
    expect_identical(run$classes, "wtest_margins", label = label)
  })
})

test_that("every form gives the same error in every test", {
  with_text <- transform(clean, a = replace(a, 12, "n/a"))
  for_each_cell(with_text, skipped = "matrix", function(run, test, label) {
    expect_match(conditionMessage(run$value), "^`(x|a|x.a)` is text.*\"n/a\"", label = label)
  })
  withr::local_options(na.action = "na.fail")
  for_each_cell(gappy, skipped = c("columns", "columns_subset"), function(run, test, label) {
    expect_match(conditionMessage(run$value), "`na.action` is na.fail", label = label)
  })
})

test_that("`na.action` means the same in every test", {
  zero <- function(frame) replace(frame, is.na(frame), 0)
  for (test in column_tests) {
    filled <- numbers_of(run_test(test, zero(gappy), test$columns)$value)
    for (arguments in list(test$columns, with_data(test))) {
      expect_equal(numbers_of(run_test(test, gappy, arguments, na.action = zero)$value), filled)
      expect_s3_class(run_test(test, gappy, arguments, na.action = na.fail)$value, "wtest_error")
    }
  }
  # A table drops rows pair by pair, unless it is told otherwise.
  expect_equal(wtest_pairwise(~ a + b + c, gappy)$n, c(38, 38, 40))
  expect_equal(wtest_pairwise(~ a + b + c, gappy, na.action = na.omit)$n, c(38, 38, 38))
  expect_equal(wtest_pairwise(gappy[c("a", "b", "c")], na.action = identity)$n, c(38, 38, 40))
  screened <- transform(clean, b = replace(b, a < 0, NA))
  expect_equal(wtest_truncated(b ~ a, screened, na.action = na.fail)$n, 40)
})

test_that("a mistake in the call is the same error in every test", {
  for (test in column_tests) {
    refused <- function(run, text) expect_match(conditionMessage(run$value), text, label = test$f)
    both <- with_data(test)
    refused(run_test(test, clean[-1], both), "`formula` names a, which is not a column")
    refused(run_test(test, clean, both, subset = years > 1), "`subset` names years.*are year")
    refused(run_test(test, clean, both, subset = "item0"), "not a row")
    refused(run_test(test, clean, both, id = "label"), "`id` names label")
    refused(run_test(test, clean, test$columns, data = d), "`data` goes with a formula")
    refused(run_test(test, clean, both, subset = year < 0), "at least")
  }
})

test_that("what follows the data keeps its place", {
  rho <- cor(clean$a, clean$b, method = "spearman")
  expect_equal(wcor(b ~ a, clean, "spearman"), rho)
  expect_equal(wtest_pairwise(clean, ~ a + b, "spearman")$estimate, rho)
  unadjusted <- wtest_pairwise(~ a + b + c, clean, "none")
  expect_identical(unadjusted$p.adjusted, unadjusted$p.value)
  expect_identical(wtest_concordance(~ a + b, clean, "smallest")$top, "smallest")
  expect_equal(wtest(b ~ a, clean, 1:40, na.omit, "spearman")$estimate[[1]], rho)
  pass_on <- function(top, subset) wtest(clean$a, clean$b, top = top, subset = subset)$n
  expect_equal(c(pass_on(), pass_on("smallest", 1:9)), c(40, 9))
  expect_refusal(wcor(b ~ a, clean, data = clean), "followed only by its data")
})

test_that("without a formula, `subset` may name the columns", {
  for (x in list(clean[-2], as.matrix(clean[-2]))) {
    expect_equal(wcor(x, subset = year > 2003), wcor(x[25:40, ]))
  }
})

test_that("two bare vectors get the sample that the general steps give", {
  input <- list(x = 5:1 * 2L, y = c(2, 1, 4, 9, 3), expressions = quote(list(x = d$u, y = v)))
  for (top in list(NULL, "smallest", c(v = "smallest"))) {
    input$top <- top
    quick <- plain_pair(input, blocked_pair_shape, list(wr_topdown()))
    general <- read_sample(c(input, digits = Inf), blocked_pair_shape, list(wr_topdown()))
    fields <- c("x", "y", "top", "largest", "dropped", "own", "labels")
    expect_identical(c(quick[fields], sample_name(quick)), c(general[fields], sample_name(general)))
  }
})

test_that("a statistic that is not symmetric names its reference, which `reference` chooses", {
  set.seed(1)
  plain <- wtest(Fertility ~ Agriculture, swiss, method = "ap")
  turned <- wtest(Fertility ~ Agriculture, swiss, method = "ap", reference = "Fertility")
  board <- wtest_leaderboard(Fertility ~ Agriculture + Catholic, swiss, "ap", nboot = 100) |>
    suppressWarnings(classes = "wtest_coverage")
  expect_near(c(plain$estimate, turned$estimate), c(0.092, 0.180), 5e-4)
  expect_equal(turned$estimate[[1]], board$estimate[board$ranker == "Agriculture"])
  expect_output(print(plain), "reference: Agriculture")
  expect_output(print(turned), "reference: Fertility")
  expect_null(wtest(Fertility ~ Agriculture, swiss)$reference)

  top <- c(a = "smallest")
  calls <- alist(
    wtest(method = "ap"), wtest(method = "ap", conf.int = TRUE), wtest_adaptive(nsim = 50),
    wcor(method = "ap"), wtest_pairwise(method = "ap"), wtest_matrix(method = "ap")
  )
  for (call in calls) {
    run <- function(...) {
      whole <- as.call(c(call[[1]], ..., quote(clean), as.list(call)[-1], top = list(top)))
      conditions_of(eval(whole))$value
    }
    expect_equal(run(b ~ a, reference = "b")[1:3], run(a ~ b)[1:3])
    expect_equal(run(b ~ a, reference = "a"), run(b ~ a))
  }
  for (test in list(wtest, wtest_homogeneity)) {
    found <- conditions_of(test(b ~ a | g, clean, method = "ap", reference = "y", nboot = 100))
    expect_equal(found, conditions_of(test(a ~ b | g, clean, method = "ap", nboot = 100)))
    expect_identical(found$value$reference, "b")
  }
  expect_identical(wtest(clean$a, clean$b, "ap", reference = "b")$data.name, "clean$b and clean$a")
  expect_output(print(wtest_pairwise(cars, "ap")), "reference: x")
  expect_refusal(wtest(b ~ a, clean, reference = "c"), "one of \"a\", \"b\", \"x\", \"y\"")
  expect_refusal(wtest(clean$a, gappy$a, reference = "a"), "`reference` must be one of")
  expect_refusal(wcor(cars, reference = "dist"), "needs a `y`")
  expect_refusal(wtest_leaderboard(a ~ b + c, clean, reference = "a"), "left of a leaderboard")
})

test_that("a result owns what it keeps", {
  skip_if_not_installed("data.table")
  table <- data.table::data.table(label = rownames(clean), a = clean$a + 0, b = clean$b + 0)
  results <- list(
    wtest(b ~ a, table, id = "label"), wtest(table$a, table$b), wr_scores(table$a),
    wtest(setNames(table$a, table$label), table$b), wtest_adaptive(table$a, table$b, nsim = 20),
    wtest_concordance(table, id = "label"), wtest_lists(table$label, rev(table$label)),
    suppressMessages(wtest(b ~ a, table)), wtest_matrix(table, id = "label"),
    wtest_truncated(table$a, table$b), wtest_shapiro_francia(table$a)
  )
  before <- unserialize(serialize(results, NULL))
  data.table::setkey(table, b)
  data.table::setnames(table, c("p", "q", "r"))
  expect_identical(results, before)
})
