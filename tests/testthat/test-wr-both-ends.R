test_that("turning one ranking round changes only the sign, and both nothing", {
  set.seed(1)
  pairs <- sample_pairs(30, c(12, Inf))
  methods <- list(
    "topdown", "geometric", "blest", wr_blest(TRUE), wr_weighted_topdown(m = 5),
    wr_scores(-abs(outer(1:30, 1:30, "-"))), wr_lmp(wm_mardia())
  )
  for (method in lapply(methods, wr_both_ends)) {
    r <- wcor(pairs$x, pairs$y, method)
    expect_gt(r, 0.2)
    expect_equal(wcor(pairs$x, pairs$y, method, top = "smallest"), r)
    expect_equal(wcor(pairs$x, -pairs$y, method), -r)
    expect_equal(wcor(1:30, 1:30, method, top = "largest"), 1)
  }
})

test_that("scores that are already alike at both ends stay as they are", {
  for (method in c("spearman", "normal")) {
    expect_equal(wcor(swiss, method = wr_both_ends(method)), wcor(swiss, method = method))
  }
  expect_identical(wr_both_ends(wr_both_ends()), wr_both_ends())
})

test_that("it finds agreement at the bottom, which the top-down correlation plays down", {
  set.seed(2)
  x <- 200:1
  y <- c(sample(11:200), 10:1)
  expect_lt(p_value(x, y, "both_ends"), p_value(x, y) / 1000)
})

test_that("it names its statistic, and refuses one without scores", {
  method <- wr_both_ends(wr_geometric(0.8))
  expect_equal(format(method), "both_ends(method = geometric(w = 0.8))")
  expect_match(wtest(tuna$lightness, tuna$panel, method)$method, "both ends. test .w = 0.8.$")
  for (name in c("kendall", "ap", "vigna", "rbo")) {
    expect_refusal(wcor(1:9 / 2, 1:9 / 2, wr_both_ends(name)), "needs a `method` with a score")
  }
  even <- wr_both_ends(wr_scores(function(i, n) qnorm(i / (n + 1))^2))
  expect_warning(wtest(tuna$lightness, tuna$panel, even), "every pairing gives the same")
  expect_refusal(
    wtest_power(20, wm_contamination(), "both_ends", design = "published"), "no tests of both ends"
  )
})

test_that("lists that stop short get a warning", {
  expect_silent(wtest_lists(letters, rev(letters), "both_ends"))
  short <- function(x, ...) wtest_lists(x, x, "both_ends", universe = letters, ...)
  expect_warning(short(letters[1:9]), "as its bottom end", class = "wtest_partial_lists")
  expect_warning(short(list(a = letters[1:5], b = letters[3:9]), block = TRUE), "as its bottom end")
})
