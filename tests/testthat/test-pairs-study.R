set.seed(1)
d <- transform(study_data(30), v = round(z + y))
gappy <- transform(d, x = replace(x, 1:7, NA), v = replace(v, c(5, 50:60), NA))
columns <- c("x", "y", "z", "v")

studies <- list(
  list(weights = "w", conf.method = "influence"),
  list(cluster = "id", conf.method = "influence"),
  list(covariates = ~ age + sex),
  list(covariates = ~age, covariate.model = "linear", alternative = "greater"),
  list(cluster = "id", weights = "w", covariates = ~age, conf.method = "influence"),
  list(average.by = "id", distribution = "asymptotic"),
  list(average.by = "id", covariates = ~age)
)

test_that("each pair of a table is what wtest() gives, with holes and within blocks", {
  fields <- c("n", "estimate", "statistic", "p.value")
  for (study in studies) for (data in list(d, gappy)) for (bar in c("", "| site")) {
    run <- function(f, formula, method) {
      suppressWarnings(do.call(
        f, c(list(stats::as.formula(paste(formula, bar)), data, method = method), study)
      ))
    }
    for (method in c("spearman", "blest")) {
      table <- run(wtest_pairwise, "~ x + y + z + v", method)
      for (k in c(1, 3, 4)) {
        expected <- run(wtest, paste(table$y[k], "~", table$x[k]), method)
        expect_equal(
          unlist(table[k, fields]), vapply(expected[fields], unname, 0), tolerance = 1e-6
        )
      }
      expect_equal(table$p.adjusted, p.adjust(table$p.value, "holm"))
      entries <- run(wtest_matrix, "~ x + y + z + v", method)
      expect_equal(entries$estimate[cbind(table$x, table$y)], table$estimate)
      expect_equal(entries$p.value[cbind(table$x, table$y)], table$p.value)
    }
    expect_equal(unname(diag(run(wtest_matrix, "~ x + y + z + v", "topdown")$estimate)), rep(1, 4))
  }
})

test_that("a table resamples as wtest() does", {
  systems <- scored_systems()
  systems$good[1:9] <- NA
  table <- seeded(wtest_pairwise(~ good + human, systems, average.by = system, cluster = prompt))
  expected <- seeded(wtest(human ~ good, systems, average.by = system, cluster = prompt))
  expect_equal(
    c(table$conf.low, table$conf.high, table$p.value), c(expected$conf.int, expected$p.value)
  )
  table <- seeded(wtest_pairwise(~ x + y, gappy, cluster = id, weights = w))
  expect_equal(
    c(confint(table)), c(seeded(wtest(y ~ x, gappy, cluster = id, weights = w))$conf.int)
  )
  expect_output(print(table), "weights: w.*resampled: the 30 clusters of id")
})

test_that("wcor() gives each pair's coefficient, and follows `use`", {
  one <- function(i, j, data, method) {
    wcor(data[[i]], data[[j]], method, use = "complete.obs", weights = d$w)
  }
  for (method in c("topdown", "ap")) {
    expected <- outer(
      stats::setNames(nm = columns), stats::setNames(nm = columns),
      Vectorize(function(i, j) one(i, j, gappy, method))
    )
    expect_equal(wcor(gappy[columns], method = method, use = "pairwise", weights = d$w), expected)
    expect_equal(
      wcor(gappy[columns[1:2]], gappy[columns], method, use = "pairwise", weights = d$w),
      expected[1:2, ]
    )
    expected[c(1, 4), ] <- expected[, c(1, 4)] <- NA
    expect_equal(wcor(gappy[columns], method = method, weights = d$w), `diag<-`(expected, 1))
  }
  expect_identical(wcor(gappy$x, gappy$y, weights = d$w), NA_real_)
  expect_equal(
    wcor(d[c("x", "y")], top = c(y = "smallest"), covariates = d$age)[1, 2],
    wcor(d$x, -d$y, covariates = d$age)
  )
  expect_warning(wcor(cbind(d$x, 1), weights = d$w), "constant")
})

test_that("shared columns, `max.p`, sparse matrices and futures work in a study", {
  table <- wtest_pairwise(d[c("x", "y")], y = d[columns], covariates = d$age)
  expect_identical(is.na(table$p.value), table$x == table$y)
  expect_equal(table$estimate[table$x == table$y], c(1, 1))
  tested <- !is.na(table$p.value) & !(table$x == "y" & table$y == "x")
  expect_equal(table$p.adjusted[tested], p.adjust(table$p.value[tested], "holm"))

  counts <- count_columns(nrow(d), 20)
  run <- function(x, ...) {
    as.data.frame(wtest_pairwise(x, "spearman", "none", covariates = d$age, ...))
  }
  whole <- run(counts)
  expect_equal(run(counts, max.p = 0.3), whole[whole$p.value <= 0.3, ], ignore_attr = TRUE)
  skip_if_not_installed("Matrix")
  expect_equal(run(Matrix::Matrix(counts, sparse = TRUE)), whole)
  skip_if_not_installed("future")
  expect_equal(run(counts, backend = "future"), whole)
})

test_that("a pair with too few rows is NA, and too much work is refused", {
  short <- transform(d, z = replace(z, -(1:4), NA), v = NA_real_)
  for (study in studies[c(3, 7)]) {
    expect_warning(
      table <- do.call(wtest_pairwise, c(list(~ x + y + z + v, short), study)), "5 of the pairs"
    )
    expect_identical(is.na(table$estimate), 1:6 > 1)
  }
  expect_warning(wtest_pairwise(~ x + y + v, short, average.by = id), "2 of the pairs")
  expect_refusal(wcor(matrix(rnorm(4e4), 10), weights = d$w[1:10]), "at most 5,000,000 pairs")
  long <- matrix(rnorm(1e5), 2500)
  expect_refusal(wtest_matrix(long, covariates = rnorm(2500), conf.int = TRUE), "to 78 columns")
  holes <- `diag<-`(matrix(rnorm(62500), 250), NA)
  expect_refusal(wtest_matrix(holes, covariates = rnorm(250)), "different sets of complete rows")
})

test_that("a floor that hides every discovery gets a warning", {
  related <- d$x + matrix(rnorm(nrow(d) * 5), nrow(d))
  expect_warning(seeded(wtest_matrix(related, cluster = d$id, nboot = 100)), class = "wtest_floor")
})
