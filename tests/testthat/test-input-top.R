set.seed(1)
scores <- setNames(rnorm(20), letters[1:20])
other <- scores + rnorm(20)

# Each function that takes a variable `v`, which the user has called `name`.
ways_in <- function(name, v) {
  scope <- list(d = setNames(data.frame(v, other), c(name, "other")))
  column <- bquote(d[[.(name)]])
  calls <- list(
    bquote(wtest(.(column), d$other)), bquote(wtest(d$other, .(column), block = rep(1, 20))),
    bquote(wtest(other ~ .(as.name(name)), d)), bquote(wcor(d$other, .(column))),
    bquote(wtest_compare(d$other, d$other^3, .(column), nboot = 100)),
    bquote(wtest_adaptive(.(column), d$other, nsim = 100)), quote(wcor(d)),
    quote(wtest_matrix(d[2], d[1])), quote(wtest_pairwise(as.matrix(d))),
    quote(wtest_concordance(d)), quote(wtest_lists(d[1], names(other))),
    quote(wtest_overlap(cbind(item = rownames(d), d[1]), other)), quote(wtest_align(d[1], other))
  )
  if (requireNamespace("Matrix", quietly = TRUE)) {
    calls <- c(calls, quote(wtest_pairwise(Matrix::Matrix(as.matrix(d), sparse = TRUE))))
  }
  lapply(calls, function(call) {
    function(...) {
      call <- as.call(c(as.list(call), ...))
      suppressMessages(suppressWarnings(eval(call, scope), classes = "wtest_size"))
    }
  })
}

test_that("names or ranks that say small is best get a warning everywhere, without `top`", {
  set.seed(1)
  for (case in list(list("padj", pnorm(scores)), list("a", rank(round(scores, 1))))) {
    for (way in ways_in(case[[1]], case[[2]])) {
      expect_warning(way(), "top = \"smallest\"", class = "wtest_top_hint")
      expect_silent(way(top = "largest"))
    }
  }
  for (way in ways_in("score", scores)) expect_silent(way())
  expect_silent(wtest(1:20, other, "kendall"))
})

test_that("the answer stays, and `top` gives the one that was meant", {
  set.seed(1)
  ranked <- data.frame(item = letters[1:20], rank = 1:20)
  expect_warning(result <- wtest_lists(ranked, letters[1:20]), class = "wtest_top_hint")
  expect_near(result$estimate, 0.254, 5e-4)
  expect_equal(wtest_lists(ranked, letters[1:20], top = "smallest")$estimate[[1]], 1)
})

test_that("names are read by their words", {
  p_names <- c("p", "q", "P.Value", "pval", "adj.P.Val", "p_val_adj", "padj", "FDR", "qValue")
  p_names <- c(p_names, "raw_p", "rawP", "adjP2", "qvals")
  expect_true(all(suggested_by_name(p_names) == "p-values"))
  expect_true(all(suggested_by_name(c("Rank", "rank_2020", "worldRank", "position")) == "ranks"))
  plain <- c("PageRank", "frank", "Q1", "p.buy", "pH", "log.p", "-padj", "1 - p", "rank_score", "")
  expect_true(all(suggested_by_name(plain) == ""))
  p <- exp(scores)
  expect_silent(wtest(p, other))
})

test_that("a variable's own name is found however it was picked out", {
  calls <- expression(
    rank, d$rank, d@rank, d[["rank"]], d[, "rank"], rank[kept], rank[1, ], d$rank[]
  )
  expect_identical(vapply(calls, own_name, ""), rep("rank", 8))
  expect_identical(vapply(expression(-rank, stats::sd(rank), 1), own_name, ""), character(3))
})

test_that("ranks are known with any ties or missing values, and ratings and counts are not ranks", {
  set.seed(1)
  tied <- round(rnorm(40), 1)
  for (way in c("average", "min", "max", "first")) {
    expect_true(look_like_ranks(c(NA_real_, rank(tied, ties.method = way))))
  }
  for (values in list(c(1:6, 2, 5), 0:9, 2:1)) expect_true(look_like_ranks(values + 0))
  for (values in list(rep(1:5, 8), rpois(40, 3), rep(1, 9), c(1, 2, 1, 2, 2), c(1:9, 11))) {
    expect_false(look_like_ranks(values + 0))
  }
})

test_that("the order of rankers, and a consensus, get the hint under every statistic", {
  d <- data.frame(rank = rank(-scores), good = other, noise = rev(other))
  for (method in c("spearman", "kendall")) {
    runs <- list(
      conditions_of(wtest_leaderboard(rank ~ good + noise, d, method, nboot = 100)),
      conditions_of(wtest_compare(d$good, d$rank, d$noise, method, nboot = 100)),
      conditions_of(wtest_concordance(d, method))
    )
    for (run in runs) expect_identical(run$classes, "wtest_top_hint")
  }
  # Turning them all round would change nothing.
  all_ranks <- conditions_of(wtest_leaderboard(rank ~ ., lapply(d, rank), "kendall", nboot = 100))
  expect_identical(all_ranks$classes, character())
})

test_that("a name in `top` that has no effect is never passed over", {
  top <- c(wt = "smallest")
  calls <- alist(
    wtest(mpg ~ log(wt)), wtest(mpg ~ I(2 * wt) | am), wcor(~ mpg + log(wt)),
    wtest_leaderboard(mpg ~ hp + log(wt)), wtest_concordance(~ mpg + log(wt))
  )
  for (call in calls) {
    call[c("data", "top")] <- list(quote(mtcars), top)
    expect_refusal(eval(call), "top = c\\(`(log\\(wt\\)|I\\(2 \\* wt\\))` = \"smallest\"\\)")
  }
  expect_near(wtest(mpg ~ log(wt), mtcars, top = c(`log(wt)` = "smallest"))$estimate, 0.827, 5e-4)
  expect_warning(wcor(~ mpg + hp, mtcars, top = top), class = "wtest_top_names")
  expect_warning(wtest_lists(letters[1:20], other, top = c(x = "small")), class = "wtest_top_names")
  counts <- xtabs(~ cyl + gear, mtcars)
  expect_identical(wtest_grouped(counts, top = c(gear = "smallest"))$top, c("largest", "smallest"))
})

test_that("`top` may be named by columns, wherever there are any", {
  data <- swiss[1:12, c("Fertility", "Education", "Catholic")]
  turned <- transform(data, Education = -Education)
  top <- c(Education = "smallest")
  same <- function(f, field) {
    expect_equal(
      withr::with_seed(1, f(data, top = top))[field], withr::with_seed(1, f(turned))[field]
    )
  }
  same(wcor, 1:9)
  same(function(x, ...) wcor(x[1], x[2:3], ...), 1:2)
  same(function(x, ...) wcor(x$Fertility, x$Education, ...), 1)
  same(wtest_pairwise, c("estimate", "p.value"))
  same(wtest_matrix, c("estimate", "p.value"))
  same(function(x, ...) wtest_concordance(x, nsim = 200, ...), c("estimate", "p.value"))
  same(function(x, ...) wtest(Education ~ Catholic, x, ...), c("estimate", "p.value"))
  expect_warning(
    same(function(x, ...) wtest(Fertility ~ Catholic, x, ...), "estimate"),
    "Education.*no effect", class = "wtest_top_names"
  )
  expect_output(
    print(wtest_matrix(data, top = top)), "but the smallest of Education"
  )
  expect_equal(wcor(data[[1]], data[[2]], top = c(y = "smallest")), wcor(turned[[1]], turned[[2]]))
  # A column that is called x is not the argument x.
  swapped <- data.frame(x = data$Education, y = data$Catholic)
  expect_identical(wtest(x ~ y, swapped, top = c(x = "smallest"))$top, c("largest", "smallest"))
  skip_if_not_installed("Matrix")
  expect_equal(wcor(Matrix::Matrix(as.matrix(data), sparse = TRUE), top = top), wcor(turned))
})

test_that("a name in `top` that is no column is an error, unless the ends can go by position", {
  expect_refusal(
    wcor(swiss, top = c(Educaton = "smallest")), "Educaton.*nearest first, are Education"
  )
  expect_refusal(wtest(~ Education + Catholic, swiss, top = c(Edu = "smallest")), "`top` names Edu")
  expect_refusal(wcor(swiss, top = c(Education = "smallest", "largest")), "name each")
  expect_refusal(wcor(swiss, top = c(Education = "least")), "`top` must be one of")
  expect_warning(
    found <- wcor(swiss, top = c(rows = "largest", columns = "smallest")), class = "wtest_top_names"
  )
  expect_equal(found, wcor(swiss, top = c("largest", "smallest")))
})
