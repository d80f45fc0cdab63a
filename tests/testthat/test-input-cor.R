test_that("a script for cor.test() runs over its documented arguments", {
  x <- c(44.4, 45.9, 41.9, 53.3, 44.7, 44.1, 50.7, 45.2, 60.1)
  y <- c(2.6, 3.1, 2.5, 5.0, 3.6, 4.0, 5.2, 2.8, 3.8)
  for (method in c("kendall", "k", "spearman", "s")) {
    for (alternative in c("two.sided", "g", "l")) {
      for (exact in list(NULL, TRUE, FALSE)) {
        options <- list(
          x, y, method = method, alternative = alternative, exact = exact, conf.level = 0.9,
          continuity = FALSE
        )
        ours <- do.call(wtest, options)
        theirs <- do.call(cor.test, options)
        expect_equal(unname(ours$estimate), unname(theirs$estimate))
        if (isFALSE(exact) && startsWith(method, "s")) {
          z <- unname(theirs$estimate) * sqrt(8)
          theirs$p.value <- switch(alternative, g = pnorm(-z), l = pnorm(z), 2 * pnorm(-z))
        }
        expect_equal(ours$p.value, theirs$p.value)
      }
    }
  }
  for (action in list(na.omit, na.exclude, na.pass, "na.omit", NULL)) {
    run <- function(test) {
      test(~ Ozone + log(Wind), data = airquality, subset = Solar.R > 100, na.action = action,
           method = "kendall", exact = FALSE)[c("p.value", "data.name")]
    }
    expect_equal(run(wtest), run(cor.test))
  }
})

test_that("methods match in any case, and what is not offered says what to use", {
  for (name in c("Spearman", "SP")) expect_identical(as_statistic(name), wr_spearman())
  expect_identical(as_statistic("Kend"), wr_kendall())
  expect_refusal(wcor(cars, method = "P"), "Pearson.*cor.test\\(\\)")
  expect_refusal(wcor(cars, NULL, "complete.obs"), "use = \"complete.obs\"")
  expect_refusal(wtest(~ speed + dist, cars, continuity = TRUE), "saddlepoint")
  expect_refusal(wtest(~ speed + dist, cars, exact = FALSE, distribution = "exact"), "contradicts")
  expect_refusal(wtest(~ speed + dist, cars, freq = speed), "For counts, use wtest_grouped")
})

test_that("exact = TRUE still answers where that is out of reach", {
  expect_warning(
    result <- wtest(~ mag + depth, quakes, method = "spearman", exact = TRUE),
    class = "wtest_not_exact"
  )
  expect_equal(result$p.value, p_value(~ mag + depth, quakes, method = "spearman"))
})

test_that("wcor() gives what cor() gives for every `use`", {
  full <- cbind(a = c(1, 3, 2, 5, 4), b = c(2, 2, 1, 4, 9))
  sets <- list(
    full, cbind(full, c = 7), cbind(full, c = c(NA, 1, 3, 2, 2)), cbind(full, c = NA),
    cbind(full, c = c(NA, NA, NA, NA, 1)), cbind(full, c = c(NA, 1, 1, 1, 1), d = c(2, 1, 1, 1, 1)),
    full[1, , drop = FALSE], full[0, ], full[1:2, ], full > 2, cbind(c(7, 7, 7), 8),
    data.frame(z = c(5, 1, 2, 4, 3), m = I(full))
  )
  outcome <- function(f, ...) tryCatch(suppressWarnings(f(...)), error = function(e) NULL)
  for (x in sets) {
    last <- as.matrix(x)[, ncol(x)]
    for (args in list(list(x), list(x, x), list(x, last), list(last, x), list(x[, 1], last))) {
      for (use in cor_uses) {
        for (method in c("spearman", "kendall")) {
          expected <- do.call(outcome, c(cor, args, use = use, method = method))
          # cor() refuses some empty input, which has no coefficient either way.
          if (is.null(expected) && nrow(x) == 0) next
          actual <- do.call(outcome, c(wcor, args, use = use, method = method))
          # With one row, cor() loses the names.
          if (all(is.na(expected)) && is.null(dimnames(expected))) actual <- unname(actual)
          expect_equal(actual, expected, label = paste(use, method, deparse1(args)))
        }
      }
    }
  }
})
