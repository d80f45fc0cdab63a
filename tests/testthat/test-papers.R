test_that("Maturi and Abdelfattah's Table 5 holds to four decimals", {
  methods <- c(
    list(wr_blest(), wr_topdown(), wr_weighted_kendall(m = 6)),
    lapply(c(0.1, 0.25, 0.5, 0.6, 0.75, 0.9), wr_geometric)
  )
  estimates <- vapply(
    methods, function(method) wcor(maturi_rankings$A, maturi_rankings$B, method, "smallest"), 0
  )
  expect_near(
    estimates, c(0.5602, 0.8206, 0.7333, 0.9999, 0.9977, 0.9851, 0.9786, 0.9434, 0.7135), 5e-5
  )
  expect_equal(
    p_value(maturi_rankings$A, maturi_rankings$B, methods[[3]], "greater", "smallest"), 20 / 720
  )
})

test_that("Maturi and Abdelfattah's Table 1 is the exact quantile in 99 cells, and close in 123", {
  printed <- maturi_quantiles[maturi_quantiles$table == 1, ]
  exact <- mapply(
    function(n, w, p) quantile(wtest_null(n, wr_geometric(w)), p), printed$n, printed$w,
    printed$prob
  )
  expect_equal(sum(abs(exact - printed$quantile) <= 1e-4), 99)
  expect_equal(sum(abs(exact - printed$quantile) <= 0.01), 123)
})

test_that("Examples 7.1 to 7.4 of the lecture notes hold", {
  table <- function(...) as.data.frame(wtest_null(4, "kendall", ...), scale = "statistic")
  expect_equal(table()$value, seq(-6, 6, by = 2))
  expect_equal(24 * table()$probability, c(1, 3, 5, 6, 5, 3, 1))

  result <- wtest(tuna$lightness, tuna$panel, "kendall", "greater")
  expect_equal(result$statistic, c(K = 16))
  expect_near(result$p.value, 0.05971947, 5e-9)
  expect_near(
    qnorm(
      1 - p_value(tuna$lightness, tuna$panel, "kendall", "greater", distribution = "asymptotic")
    ),
    1.668, 5e-4
  )

  expect_equal(table(ties_y = c(1, 2, 1))$value, seq(-5, 5, by = 2))
  expect_equal(24 * table(ties_y = c(1, 2, 1))$probability, c(2, 4, 6, 6, 4, 2))
  expect_equal(wtest_null(4, "kendall", ties_y = c(1, 2, 1))$sd[["statistic"]]^2, 23 / 3)

  interval <- wtest(
    tuna$lightness, tuna$panel, "kendall", conf.int = TRUE, conf.level = 0.9
  )$conf.int
  expect_near(interval, c(0.02735, 0.86154), 5e-6)
})

test_that("Examples 7.5 and 7.6 of the lecture notes hold", {
  table <- as.data.frame(wtest_null(4, "spearman"))
  expect_equal(table$value, seq(-1, 1, by = 0.2))
  expect_equal(24 * table$probability, c(1, 3, 1, 4, 2, 2, 2, 4, 1, 3, 1))
  result <- wtest(c(1.5, 1.5, 3:7), c(2.5, 4, 2.5, 1, 5, 6, 7), "spearman", "greater")
  expect_near(c(result$estimate, result$statistic), c(0.7, 1.71), c(1e-12, 5e-3))
  expect_equal(result$p.value, 230 / 5040)
})

test_that("T_s has the variance in the appendix of Shieh, Bai and Tsai", {
  null <- suppressWarnings(wtest_null(111, wr_weighted_spearman(m = 11), "asymptotic"))
  expect_near(null$sd[["statistic"]]^2, 25780627, 0.5)
})

test_that("the published design reproduces 95% of the power tables of Shieh, Bai and Tsai", {
  skip_on_cran()
  set.seed(1)
  methods <- list(
    T_s = "weighted_spearman", tau_w = "weighted_kendall", T_t = "weighted_topdown", r_T = "topdown"
  )
  power <- do.call(rbind, lapply(split(shieh_power, shieh_power$p), function(table) {
    model <- wm_contamination(table$p[1], unique(table$rho), family = unique(table$family))
    suppressWarnings(wtest_power(unique(table$n), model, methods, design = "published"))
  }))
  both <- merge(
    shieh_power, power, by.x = c("p", "n", "rho", "family", "statistic"),
    by.y = c("p", "n", "rho", "family", "method")
  )
  expect_equal(is.na(both$power.x), is.na(both$power.y))
  expect_equal(sum(!is.na(both$power.x)), 1167)
  expect_gte(mean(abs(both$power.x - both$power.y) <= 0.03, na.rm = TRUE), 0.95)
})
