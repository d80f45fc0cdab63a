# The classes of the warnings and messages that `code` gives, and its value or its error.
conditions_of <- function(code) {
  seen <- list()
  note <- function(condition) {
    is_about_input <- !inherits(condition, "wtest_coverage")
    if (is_about_input) seen <<- c(seen, list(condition))
    tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
  }
  value <- tryCatch(
    withCallingHandlers(withr::with_seed(1, code), warning = note, message = note),
    wtest_error = identity
  )
  list(
    value = value, classes = vapply(seen, function(condition) class(condition)[1], ""),
    text = vapply(seen, conditionMessage, "")
  )
}

# Every test of columns, on the columns a, b, c and g of a data frame d: its `formula`, the same
# `columns` without one, and `options` that make it quick. `rho` is Spearman's rho of a and b in its
# result.
column_tests <- local({
  test <- function(f, formula, columns, options, rho) as.list(environment())
  pair <- alist(d$a, d$b)
  frame <- alist(d[c("a", "b")])
  by_rho <- list(method = "spearman")
  resampled <- c(by_rho, nboot = 100)
  estimate <- function(result) result$estimate[[1]]
  list(
    test("wtest", b ~ a, pair, by_rho, estimate),
    test("wtest_adaptive", b ~ a, pair, list(methods = "spearman", nsim = 20), estimate),
    test("wtest_grouped", b ~ a, pair, list(scores = "logistic"), estimate),
    test("wtest_truncated", b ~ a, pair, list(), NULL),
    test("wtest_homogeneity", b ~ a | g, c(pair, quote(d$g)), resampled, NULL),
    test(
      "wtest_compare", a ~ b + c, c(pair, quote(d$c)), resampled,
      function(result) result$coefficients[[1]]
    ),
    test(
      "wtest_leaderboard", a ~ b + c, alist(d$a, d[c("b", "c")]), resampled,
      function(result) result$estimate[result$ranker == "b"]
    ),
    test("wcor", ~ a + b, frame, c(by_rho, use = "complete.obs"), function(result) result[1, 2]),
    test("wtest_pairwise", ~ a + b, frame, by_rho, estimate),
    test("wtest_matrix", ~ a + b, frame, by_rho, function(result) result$estimate[1, 2]),
    test("wtest_concordance", ~ a + b, frame, by_rho, function(result) 2 * estimate(result) - 1),
    test("wtest_shapiro_francia", ~ a, alist(d$a), list(), NULL)
  )
})

# Calls a test with the unevaluated `arguments`, and then its options and those in the dots.
run_test <- function(test, d, arguments, ...) {
  options <- utils::modifyList(test$options, as.list(substitute(list(...)))[-1])
  conditions_of(eval(as.call(c(as.name(test$f), arguments, options)), list(d = d), parent.frame()))
}
