normal_groups <- function(sizes, rho) {
  data <- do.call(rbind, lapply(Map("normal_pairs", sizes, rho), list2DF))
  cbind(data, group = rep(letters[seq_along(sizes)], sizes))
}

homogeneity <- function(data, ..., nboot = 199) {
  suppressWarnings(
    wtest_homogeneity(y ~ x | group, data, ..., nboot = nboot, threads = 1), classes = "wtest_size"
  )
}

# Without the cost of the intervals.
bare_p_value <- function(data, method) {
  panel <- new_panel(data$x, cbind(data$y), factor(data$group), method, no_blocking, 1)
  test_permuted(permute_groups(panel, 199, 1), "two.sided")$p$p.value
}

test_that("each group has its own coefficient, on any scale and in any order of the rows", {
  set.seed(1)
  data <- normal_groups(c(20, 20), c(0.8, 0.2))
  moved <- transform(data, x = x + 10 * (group == "a"), y = exp(y))[sample(40), ]
  for (method in c(all_statistics(20), list(wr_rbo()))) {
    result <- withr::with_seed(1, homogeneity(data, method = method))
    own <- vapply(split(data, data$group), function(part) wcor(part$x, part$y, method), 0)
    expect_equal(unname(c(result$groups$estimate, result$estimate)), unname(c(own, -diff(own))))
    expect_equal(withr::with_seed(1, homogeneity(moved, method = method))$p.value, result$p.value)
  }
})

test_that("the permutations are those of sampling the pooled ranks in R", {
  set.seed(2)
  data <- normal_groups(c(15, 60), 0.7)
  places <- lapply(
    data[1:2], function(v) ave(v, data$group, FUN = function(v) ppoints(v, 0.5)[rank(v)])
  )
  plain <- replicate(2000, {
    rows <- sample(75, 15)
    wcor(places$x[rows], places$y[rows], "geometric")
  })
  expected <- homogeneity(data, method = "geometric", nboot = 4000)$groups$expected
  expect_near(expected[1], mean(plain), 4 * sd(plain) * sqrt(1 / 2000 + 1 / 4000))
})

test_that("unlike sizes alone do not make groups differ, and unlike agreement does", {
  set.seed(3)
  rejects <- function(count, sizes, rho, method) {
    replicate(count, bare_p_value(normal_groups(sizes, rho), method)) <= 0.05
  }
  expect_level(rejects(1000, c(25, 250), 0.6, wr_geometric()))
  expect_level(rejects(1000, c(20, 30, 40), 0.6, wr_topdown()))
  expect_gt(mean(rejects(30, c(60, 60, 60), c(0.2, 0.2, 0.85), wr_topdown())), 0.8)
})

test_that("the interval leaves out what the sizes alone give just when the test rejects", {
  set.seed(4)
  rejected <- replicate(100, {
    side <- sample(c("two.sided", "greater", "less"), 1)
    data <- normal_groups(c(30, sample(c(30, 60), 1)), c(0.6, runif(1)))
    result <- homogeneity(data, alternative = side, conf.level = 0.8)
    limits <- result$conf.int + diff(result$groups$expected)
    expect_identical(limits[1] > 0 || limits[2] < 0, result$p.value <= 0.2 + 1e-12)
    result$p.value <= 0.2
  })
  expect_near(mean(rejected), 0.45, 0.3)
})

test_that("it prints, plots and tidies, for two groups and for more", {
  set.seed(5)
  withr::local_pdf(NULL)
  many <- wtest_homogeneity(Petal.Length ~ Sepal.Length | Species, iris)
  two <- with(airquality, wtest_homogeneity(Ozone, Temp, Month > 6))
  expect_output(print(many), "by Species.*df = 2.*setosa +50")
  expect_output(print(two), "dropped for missing values: 37.*expected.*difference in r_T")
  expect_null(many$estimate)
  for (result in list(many, two)) {
    expect_s3_class(result, c("wtest", "htest"), exact = TRUE)
    expect_identical(plot(result), result)
    if (requireNamespace("broom", quietly = TRUE)) expect_equal(nrow(broom::tidy(result)), 1)
  }
})

test_that("a top-weighted test warns of a group that is small beside the largest", {
  set.seed(9)
  test <- function(sizes, ...) {
    wtest_homogeneity(y ~ x | group, normal_groups(sizes, 0.5), ..., nboot = 199, threads = 1)
  }
  expect_unlike <- function(...) {
    expect_warning(test(...), "\"b\" is so small beside", class = "wtest_size")
  }
  expect_unlike(c(200, 20))
  expect_unlike(c(120, 40))
  expect_unlike(c(60, 40, 200), method = "ap")
  expect_unlike(c(450, 150), method = "geometric")
  expect_unlike(c(1200, 150))
  expect_silent(test(c(119, 40)))
  expect_silent(test(c(1199, 150)))
  expect_silent(test(c(200, 20), method = "kendall"))
})

test_that("a group that cannot be tested is refused by name", {
  set.seed(6)
  data <- normal_groups(c(20, 20, 8), 0.5)
  expect_refusal(homogeneity(data[1:44, ]), "\"c\" has fewer than 5")
  expect_refusal(homogeneity(transform(data, y = replace(y, 41:48, NA))), "\"c\" has fewer than 5")
  expect_refusal(homogeneity(transform(data, y = replace(y, 1:20, 0))), "\"a\" has no coefficient")
  expect_refusal(homogeneity(data, method = wr_weighted_kendall(m = 10)), "\"c\" has too few")
  expect_refusal(homogeneity(data[1:20, ]), "at least 2 groups")
  expect_refusal(homogeneity(data, alternative = "less"), "`alternative`")
  expect_refusal(wtest_homogeneity(y ~ x, data), "name the groups")
  expect_refusal(wtest_homogeneity(data$x, data$y), "`group`")
  expect_refusal(wtest_homogeneity(data$x, data$y, 1:3), "`group` must have a label")
})
