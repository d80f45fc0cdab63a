set.seed(1)
d <- study_data()

numbers <- function(code) seeded(code)[c("estimate", "p.value", "conf.int", "n")]

test_that("the study's variables may be columns, vectors, formulas or names", {
  expected <- numbers(wtest(
    y ~ x, d, cluster = id, weights = w, covariates = ~ age + sex, nboot = 100
  ))
  wrapper <- function(formula, units, sizes, others) {
    wtest(formula, d, cluster = units, weights = sizes, covariates = others, nboot = 100)
  }
  same <- function(code) expect_equal(numbers(code), expected, tolerance = 1e-6)
  same(wrapper(y ~ x, d$id, d$w, d[c("age", "sex")]))
  same(wrapper(y ~ x, ~id, ~w, ~ sex + age))
  same(wrapper(y ~ x, "id", "w", c("age", "sex")))
  same(wrapper(y ~ x, d["id"], cbind(d$w), cbind(d$age, d$sex == "f")))
  same(wrapper(y ~ x, factor(d$id), d$w, list(d$age, factor(d$sex))))
  same(wtest(d$x, d$y, cluster = d$id, weights = d$w, covariates = ~ d$age + d$sex, nboot = 100))
  some <- d[c("x", "y", "age", "sex")]
  same(some |> wtest(y ~ x, cluster = d$id, weights = d$w, covariates = ~., nboot = 100))
  same(do.call(
    wtest, list(d$x, d$y, cluster = d$id, weights = d$w, covariates = d[3:4], nboot = 100)
  ))
  expect_equal(wtest(y ~ x, d, cluster = NULL, weights = NULL, covariates = ~1), wtest(y ~ x, d))
})

test_that("a column that describes the study is no ranking", {
  some <- d[c("x", "y", "z", "id", "w", "sex")]
  board <- seeded(wtest_leaderboard(x ~ . - sex, some, cluster = id, weights = w, nboot = 100))
  expect_setequal(board$ranker, c("y", "z"))
  expected <- wcor(d[c("x", "y", "z")], weights = d$w, covariates = d[c("sex", "id")])
  expect_equal(wcor(some, weights = w, covariates = ~ sex + id), expected)
  expect_equal(wcor(~., some, weights = w, covariates = ~ sex + id), expected)
  expect_equal(
    wcor(data.matrix(some), weights = w, covariates = ~ sex + id), expected, tolerance = 1e-6
  )
})

test_that("they follow `subset`, and a missing one drops the item and is counted", {
  gappy <- d
  gappy[cbind(1:4, match(c("id", "w", "age", "sex"), names(d)))] <- NA
  run <- function(data, ...) {
    seeded(wtest(
      y ~ x | site, data, cluster = id, weights = w, covariates = ~ age + sex, nboot = 100, ...
    ))
  }
  result <- run(gappy)
  expect_equal(result$n.dropped, 4)
  expect_equal(numbers(result), numbers(run(d[-(1:4), ])))
  expect_identical(wtest_items(result)$item, 5:80)
  expect_equal(
    numbers(run(transform(d, w = replace(w, 1:4, -9)), subset = -(1:4))), numbers(result)
  )
  expect_equal(numbers(run(d, na.action = function(frame) frame[-(1:4), ])), numbers(result))
  expect_refusal(run(gappy, na.action = na.fail), "`na.action` is na.fail")
  expect_output(
    print(wtest_matrix(~ x + y, gappy, covariates = ~age)), "dropped for missing values: 1"
  )
  expect_warning(wtest(y ~ x, d, covariates = ~ ifelse(id > 12, age, NA)), class = "wtest_dropped")
  expect_message(wcor(y ~ x, gappy, weights = w), "missing `weights` or `covariates`: 1")
  expect_refusal(wcor(y ~ x, gappy, weights = w, use = "all.obs"), "`weights` or `covariates` have")
  expect_warning(wtest(y ~ x, d, cluster = sub("^7$", "", id)), "taken as one cluster")
  expect_refusal(wtest(y ~ x, d, weights = w * NA), "No item is left.*`weights`")
})

test_that("bad input gets an error that names the argument", {
  expect_refusal(
    wtest(y ~ x, d, weights = replace(w, 7, -1)), "`weights` must be finite.*item 7 is -1"
  )
  expect_refusal(wcor(y ~ x, d, weights = replace(w, 7, Inf)), "`weights` must be finite")
  expect_refusal(wtest(y ~ x, d, weights = 0 * w), "`weights` are all 0")
  expect_refusal(wtest(y ~ x, d, weights = sex), "`weights` must be one variable of numbers")
  expect_refusal(wtest(y ~ x, d, weights = 1:3), "`weights` must have a number for each of the 80")
  expect_refusal(wtest(y ~ x, d, weights = function(i, n) 1 / i), "belongs to the statistic")
  expect_refusal(wtest(y ~ x, d, cluster = rep(1, 80)), "`cluster` puts all")
  expect_refusal(wtest(y ~ x, d, cluster = 1:3), "`cluster` must have a label for each")
  expect_refusal(wtest(y ~ x, d, cluster = ~ id + site), "`cluster` must be one variable")
  expect_refusal(wtest(y ~ x, d, cluster = idd), "`cluster` names idd, which is not a column")
  expect_refusal(wtest(y ~ x, d, cluster = "idd"), "`cluster` names idd, which is not a column")
  expect_refusal(wtest(y ~ x, d, average.by = system), "`average.by` names system")
  expect_refusal(wtest(y ~ x, d, covariates = ~ aeg), "`covariates` names aeg")
  expect_refusal(wtest(y ~ x, d, covariates = 1:3), "`covariates` must have a value for each")
  expect_refusal(wtest(y ~ x, d, cluster = id, exact = TRUE), "cannot go with `cluster`.*`nboot`")
  expect_refusal(wtest_matrix(~ x + y, d, weights = w, nsim = 99), "cannot go with `weights`")
  expect_refusal(
    wtest(y ~ x | site, d, cluster = id, resample = "blocks"), "cannot go with `cluster`"
  )
  expect_refusal(
    wtest_concordance(~ x + y, d, weights = w), "wtest_matrix\\(\\) and wcor\\(\\) take"
  )
  expect_refusal(wcor(y ~ x, d, cluster = id), "wtest_matrix\\(\\) take `cluster`")
})

test_that("a survey design is refused, with the call to use", {
  skip_if_not_installed("survey")
  design <- survey::svydesign(~id, weights = ~w, data = d)
  expect_refusal(wtest(y ~ x, design), "`data` is a survey design")
  expect_refusal(wtest_matrix(~ x + y, data = survey::as.svrepdesign(design)), "withReplicates")
  expect_refusal(wcor(design), "`x` is a survey design")
  expect_equal(
    wcor(y ~ x, model.frame(design), weights = weights(design, "sampling")),
    wcor(y ~ x, d, weights = w)
  )
})

test_that("weights that could mean something else get a message", {
  cells <- data.frame(expand.grid(a = 1:4, b = 1:4), people = c(9:2, 2:9))
  expect_message(
    wcor(b ~ a, cells, weights = people), "wtest_grouped", class = "wtest_counts_as_weights"
  )
  expect_message(
    wcor(y ~ x, transform(d, Freq = id), weights = Freq), class = "wtest_counts_as_weights"
  )
  expect_message(wcor(d$x, d$y, weights = 1 / 1:80), class = "wtest_rank_weights")
  expect_silent(wcor(y ~ x, d, weights = id))
  expect_warning(wcor(d$x, d$y, weights = d$weight), "d\\$weight is NULL")
  named <- function(values, order = 1:80) stats::setNames(values, paste0("item", 1:80))[order]
  expect_warning(
    wcor(named(d$x), named(d$y), weights = named(d$w, 80:1)), class = "wtest_misaligned"
  )
})

test_that("a result owns its study, and is tidied like any other", {
  for (package in c("data.table", "broom")) skip_if_not_installed(package)
  table <- data.table::as.data.table(d)
  result <- seeded(wtest(y ~ x, table, weights = w, covariates = ~age, cluster = id, nboot = 100))
  expect_equal(as.data.frame(table), d)
  before <- wtest_items(result)
  data.table::setorder(table, w)
  expect_identical(wtest_items(result), before)
  row <- broom::tidy(result)
  expect_equal(
    unname(c(row$estimate, row$conf.low, row$conf.high)),
    unname(c(result$estimate, result$conf.int))
  )
  expect_identical(nrow(broom::tidy(wtest(y ~ x, d, covariates = ~age))), 1L)
})
