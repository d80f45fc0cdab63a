design_for <- function(method, n, ties_x = NULL, ties_y = NULL) {
  new_design(scores_for(as_statistic(method), n), list(n = n, ties_x = ties_x, ties_y = ties_y))
}

# The tails at `values` from every engine that can give them, by either route.
tails_by_engine <- function(design, values) {
  tolerance <- cpp_describe(design, NULL)$tolerance
  routes <- list(
    table = function(name) {
      law_tails(
        c(list(kind = "table", tolerance = tolerance), cpp_exact_table(design, 2, name)), values
      )
    },
    tails = function(name) cpp_exact_tails(design, values, 2, name)
  )
  results <- list()
  for (name in c("halves", "lattice", "fourier", "margins", "enumeration")) {
    for (route in names(routes)) {
      tails <- tryCatch(routes[[route]](name), `Rcpp::exception` = function(e) NULL)
      if (!is.null(tails)) results[[paste(name, route)]] <- exp(c(tails$log_lower, tails$log_upper))
    }
  }
  results
}

test_that("the exact engines agree with each other and with the variance", {
  set.seed(1)
  seen <- character()
  sizes <- function(n, k) if (is.finite(k)) as.double(diff(c(0, sort(sample(n - 1, k - 1)), n)))
  names <- c("spearman", "topdown", "matrix", "t_s", "t_t", "tau_b", "tau_w", "ap")
  for (n in c(5, 8)) {
    for (method in all_statistics(n)[names]) {
      for (levels in c(tie_patterns(4), list(c(2, Inf), c(Inf, 2), c(2, 2), c(3, 5 - (n == 5))))) {
        design <- design_for(method, n, sizes(n, levels[1]), sizes(n, levels[2]))
        moments <- cpp_describe(design, NULL)
        if (moments$is_constant) next
        table <- cpp_exact_table(design, 1)
        expect_ratio(sqrt(sum(exp(table$log_mass) * table$value^2)), moments$sd, 1e-9)
        values <- c(
          range(table$value), sample(table$value, 5, TRUE), rnorm(3, sd = moments$sd),
          range(table$value) * 2
        )
        results <- tails_by_engine(design, values)
        for (name in names(results)) {
          expect_ratio(results[[name]], results[[1]], 1e-9, paste(format(method), name))
        }
        if (length(results) > 1) seen <- union(seen, names(results))
      }
    }
  }
  expect_length(seen, 8)
})

test_that("Spearman's tails are those of pspearman's tables", {
  skip_if_not_installed("pspearman")
  for (n in c(9, 13, 17)) {
    squares <- 2 * round(c(0, 0.01, 0.05, 0.2, 0.5, 0.8) * (n^3 - n) / 6)
    expected <- vapply(squares, pspearman::pspearman, 0, n = n, approximation = "exact")
    expect_ratio(
      wtest_pvalue(wtest_null(n, "spearman", "exact"), 1 - 6 * squares / (n^3 - n), "greater"),
      expected, 1e-9
    )
  }
})

test_that("Kendall's law is the product of its factors, in every atom", {
  n <- 120
  mass <- 1
  for (k in 2:n) {
    mass <- rowSums(
      vapply(
        1:k, function(j) c(numeric(j - 1), mass, numeric(k - j)), numeric(length(mass) + k - 1)
      )
    ) / k
  }
  expect_ratio(as.data.frame(wtest_null(n, "kendall", "exact"))$probability, mass, 1e-9)
  design <- design_for("kendall", n)
  some <- c(1, 2, 50, 1000, 3500, 3571)
  expect_ratio(
    exp(cpp_exact_tails(design, 2 * (some - 1) - choose(n, 2), 2)$log_lower), cumsum(mass)[some],
    1e-9
  )
})

test_that("two groups give the laws of Wilcoxon and Fisher", {
  set.seed(2)
  x <- rep(0:1, c(60, 45))
  y <- rnorm(105) + 2 * x
  expected <- wilcox.test(y[x == 1], y[x == 0], "greater", exact = TRUE)$p.value
  for (method in c("kendall", "spearman")) {
    expect_ratio(p_value(x, y, method, "greater", distribution = "exact"), expected, 1e-9)
    expect_ratio(p_value(y, x, method, "greater", distribution = "exact"), expected, 1e-9)
  }
  x <- rep(0:1, c(1500, 2500))
  y <- rep(c(0, 1, 0, 1), c(1400, 100, 200, 2300))
  result <- wtest(x, y, "topdown", "greater", distribution = "exact")
  expect_near(result$log.p, phyper(2299, 2400, 1600, 2500, lower.tail = FALSE, log.p = TRUE), 1e-9)
})

test_that("tails keep their accuracy down to 1 / n!, and below the smallest double", {
  log_p <- function(n, method) wtest(1:n, 1:n, method, "greater", "largest", "exact")$log.p
  expect_near(log_p(12, "topdown"), -lfactorial(12), 1e-9)
  expect_near(log_p(18, "spearman"), -lfactorial(18), 1e-9)
  expect_near(log_p(49, wr_weighted_spearman(m = 8)), lfactorial(41) - lfactorial(49), 1e-9)
  expect_near(log_p(49, wr_weighted_topdown(m = 4)), lfactorial(45) - lfactorial(49), 1e-9)
  expect_near(log_p(500, "kendall"), -lfactorial(500), 1e-9)
  expect_near(log_p(900, wr_weighted_kendall(m = 300)), -lfactorial(300), 1e-9)
  expect_identical(p_value(1:500, 1:500, "kendall"), 0)
})

test_that("larger exact laws with ties agree with simulation", {
  set.seed(3)
  cases <- list(
    list("kendall", 300, c(5, Inf)), list("kendall", 60, c(3, 3)), list("spearman", 60, c(3, 3)),
    list("kendall", 13, c(9, 10)), list(wr_weighted_kendall(m = 30), 100, c(8, Inf)),
    list(wr_weighted_kendall(m = 20), 100, c(Inf, 6)),
    list(wr_weighted_kendall(m = 12), 30, c(4, 4)),
    list(wr_weighted_spearman(m = 6), 40, c(25, 20)), list("topdown", 25, c(4, 5)),
    list("ap", 40, c(3, 3))
  )
  for (case in cases) {
    data <- sample_pairs(case[[2]], case[[3]], strength = 0.1)
    p <- function(distribution) {
      p_value(data$x, data$y, case[[1]], "greater", distribution = distribution, nsim = 4e4)
    }
    expect_rate(p("montecarlo"), p("exact"), 4e4)
  }
})

test_that("exact work past the limit is refused, naming the alternatives", {
  for (method in c("topdown", "spearman", "ap", "weighted_topdown")) {
    expect_refusal(
      p_value(1:300, 1:300, method, distribution = "exact"), "\"saddlepoint\" or \"montecarlo\""
    )
  }
  expect_refusal(
    p_value(1:30, 1:30, "vigna", distribution = "exact"), "distribution = \"montecarlo\""
  )
  expect_refusal(p_value(1:1e5, 1:1e5, "kendall", distribution = "exact"), "past the limit")
})
