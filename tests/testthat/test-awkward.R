# Whatever comes in, the outcome is a sound answer or one of the package's own errors.

awkward_values <- function(n) {
  pool <- switch(sample(6, 1),
    rnorm(n), 1, c(0, 1), c(-0, 0, 5e-324, -5e-324, 1e-310),
    c(.Machine$double.xmax, -.Machine$double.xmax, Inf, -Inf, 1), c(NaN, NA, 1:5)
  )
  pool[sample.int(length(pool), n, replace = length(pool) != n)]
}

awkward_statistic <- function(n) {
  extremes <- list(
    wr_geometric(1e-6), wr_geometric(0.999999), wr_geometric(1e-300), wr_lmp(wm_gumbel()),
    wr_weighted_spearman(m = 1), wr_weighted_topdown(m = 1), wr_weighted_kendall(m = 1),
    wr_weighted_spearman(m = max(n, 1)), wr_weighted_kendall(m = max(n, 1)),
    wr_weighted_kendall(weights = function(i, n) 1e300 * 1e-9^i), wr_vigna(function(i, n) i == 1),
    wr_weighted_topdown(weights = function(i, n) 1e-300 * (i == n)), wr_scores(function(i, n) 0 * i)
  )
  sample(c(extremes, standard_statistics), 1)[[1]]
}

standard_statistics <- lapply(setdiff(statistic_names(), c("lmp", "scores")), as_statistic)
distributions <- c("auto", "exact", "saddlepoint", "montecarlo", "asymptotic")
pick <- function(choices) choices[[sample.int(length(choices), 1)]]

# NULL after one of our errors. Any other error, or a warning that is not ours, fails the test.
outcome <- function(code) {
  tryCatch(
    suppressMessages(suppressWarnings(code, classes = "wtest_warning")),
    wtest_error = function(e) NULL
  )
}

is_sound <- function(result) {
  if (is.null(result)) return(TRUE)
  p <- result$p.value
  !any(is.nan(c(p, result$estimate, result$statistic, result$conf.int))) &&
    all(is.na(p) | (p >= 0 & p <= 1 & is.finite(result$log.p)))
}

test_that("tests of two variables are sound, and exact ones are right", {
  set.seed(1)
  answered <- 0
  for (trial in 1:1200) {
    n <- pick(c(0:6, 9, 40))
    x <- awkward_values(n)
    y <- awkward_values(n)
    method <- awkward_statistic(n)
    label <- paste(trial, format(method))
    distribution <- if (n > 9) pick(distributions[3:5]) else pick(distributions)
    result <- outcome(
      wtest(
        x, y, method, "greater", distribution = distribution, nsim = 50, conf.int = n < 9,
        nboot = 100
      )
    )
    expect_true(is_sound(result), label = label)
    if (is.null(result) || is.na(result$p.value)) next
    answered <- answered + 1
    expect_equal(
      outcome(wcor(x, y, method, use = "complete.obs")), unname(result$estimate), label = label
    )
    if (result$distribution != "exact" || result$n > 4 || !isTRUE(result$estimate != 0)) next
    kept <- !is.na(x) & !is.na(y)
    statistic <- function(x, y) {
      outcome(wtest(x, y, method, distribution = "montecarlo", nsim = 1))$statistic
    }
    null <- enumerate(statistic, x[kept], y[kept])
    slack <- 1e-9 * max(abs(null))
    expect_true(
      result$p.value >= mean(null > result$statistic + slack) &&
        result$p.value <= mean(null >= result$statistic - slack) + 1e-12,
      label = label
    )
  }
  expect_gt(answered, 300)
})

test_that("the other tests are sound", {
  set.seed(2)
  answered <- 0
  for (trial in 1:400) {
    n <- pick(c(0:5, 25))
    x <- matrix(c(awkward_values(n), awkward_values(n), awkward_values(n)), n, 3)
    method <- awkward_statistic(n)
    distribution <- if (n > 9) pick(distributions[3:5]) else pick(distributions)
    table <- matrix(sample(c(0, 0, 1, 2, 7, pick(c(3, 1e12))), 6, TRUE), pick(1:3))
    results <- list(
      outcome(wtest_pairwise(x, method, distribution = distribution, nsim = 50)),
      outcome(wtest_concordance(x, method, distribution = distribution, nsim = 50)),
      outcome(wtest_adaptive(x[, 1], x[, 2], list(method, "kendall"), nsim = 50)),
      outcome(
        wtest_truncated(
          n:1 - 0.5, replace(x[, 2], seq_len(n) > 3, NA), method, pick(c("values", "ranks")),
          nsim = 50
        )
      ),
      outcome(
        wtest_grouped(x[, 1], x[, 2], "savage", distribution = distribution, nsim = 50, alpha = 0.1)
      ),
      outcome(wtest_grouped(table, distribution = distribution, nsim = 50, alpha = 0.1)),
      outcome(wtest_shapiro_francia(x[, 1], distribution = pick(distributions[4:5]), nsim = 50))
    )
    expect_true(all(vapply(results, is_sound, TRUE)), label = paste(trial, format(method)))
    expect_false(
      any(is.nan(outcome(wcor(x, method = method, use = pick(c("everything", "pairwise"))))))
    )
    answered <- answered + (lengths(results) > 0)
  }
  expect_gt(min(answered), 10)
})

test_that("nulls are sound", {
  set.seed(3)
  for (trial in 1:400) {
    n <- pick(c(2:7, 30))
    ties <- function() {
      pick(list(NULL, c(1, n - 1), c(n - 1, 1), as.vector(table(sample(4, n, TRUE)))))
    }
    method <- awkward_statistic(n)
    null <- outcome(
      wtest_null(
        n, method, if (n > 9) pick(distributions[3:5]) else pick(distributions), ties(), ties(),
        nsim = 50
      )
    )
    if (is.null(null)) next
    p <- wtest_pvalue(null, c(-Inf, -1e300, 0, 1e300, Inf), "less", "statistic")
    critical <- wtest_critical(null, c(1e-300, 0.05, 0.999), scale = "statistic")
    sound <- c(
      !is.unsorted(p), p >= 0, p <= 1,
      !is.unsorted(quantile(null, c(0, 0.1, 0.5, 0.6, 1), "statistic")),
      critical$size <= critical$alpha / 2 + 1e-9, !anyNA(critical),
      !anyNA(as.data.frame(null, scale = "statistic"))
    )
    expect_true(all(sound), label = paste(trial, format(method)))
  }
})

test_that("models at their extremes are sound", {
  set.seed(4)
  models <- list(
    wm_normal(1), wm_normal(-1), wm_mardia(1), wm_gumbel(1), wm_morgenstern(-1),
    wm_farlie(0.001, 1000, 0.001),
    wm_konijn(1), wm_bhuchongkul(1), wm_hajek_sidak(1e6), wm_logistic_regression(-1e6),
    wm_contamination(1e-9, delta = 1e6), wm_contamination(1, 0.999999, family = "extreme_value")
  )
  for (model in models) {
    expect_true(all(is.finite(as.matrix(rpairs(50, model)))))
    power <- outcome(
      wtest_power(c(2, 3, 9), model, list(wr_lmp(model), awkward_statistic(3)), nsim = 20)
    )$power
    expect_true(
      length(power) == 6 && all(power >= 0 & power <= 1, na.rm = TRUE), label = format(model)
    )
    expect_true(all(is.finite(wtest_scores(2, wr_lmp(model)))))
    expect_true(
      all(
        outcome(
          wtest_sample_size(0.9, model, awkward_statistic(3), nsim = 20, max_n = 9)
        )$n %in% 2:9
      )
    )
    expect_true(
      all(
        outcome(
          wtest_min_n(awkward_statistic(3), pick(c("shapiro_francia", "tail")), max_n = 8)
        )$n %in% c(NA, 2:8)
      )
    )
  }
  expect_near(
    wtest_efficiency("savage", "normal", c(1e-15, 1 - 1e-15), c(1, 1e15))$efficiency, 0, 1e-9
  )
})
