for_columns <- list(wcor, wtest_matrix, wtest_pairwise, wtest_concordance)

test_that("a column of row numbers gets a warning", {
  set.seed(1)
  file <- withr::local_tempfile()
  for (rows in list(1:30, c(2, 5, 9:30))) {
    write.csv(attitude[rows, 1:3], file)
    for (test in for_columns) {
      expect_warning(test(read.csv(file)), "\"X\".*row.names = 1", class = "wtest_row_numbers")
      expect_silent(test(read.csv(file, row.names = 1)))
    }
  }
  expect_warning(wcor(cbind(attitude, id = 101:130)), "x\\[, -8\\]", class = "wtest_row_numbers")
  expect_silent(wcor(data.frame(X = 1:4, Y = c(2, 1, 4, 3)), top = "smallest"))
})

test_that("judges in the rows get a warning that shows t()", {
  set.seed(1)
  judges <- t(replicate(6, rank(sample(9, 7, TRUE))))
  for (test in for_columns) {
    expect_warning(test(judges, top = "smallest"), "t\\(x\\)", class = "wtest_transposed")
    expect_silent(test(t(judges), top = "smallest"))
  }
})

test_that("rounding that makes many ties gets one warning, and restoring ties gets none", {
  set.seed(1)
  calls <- list(
    function(...) wtest_matrix(swiss, ...), function(...) wcor(as.matrix(swiss), swiss[1], ...),
    function(...) wtest_concordance(swiss, ...),
    function(...) wtest(~ Fertility + Catholic, swiss, ...)
  )
  for (call in calls) {
    expect_match(capture_warnings(call(digits = 2)), "^`digits` = 2 rounds the data")
    expect_length(capture_warnings(call(digits = 2)), 1)
    expect_silent(call(digits = 4))
  }
  expect_silent(wcor(c(1:9 / 10, 1:9 * 0.1 + 1e-12), cos(1:18), digits = 3))
})

test_that("scores that are text get a warning that names the cause", {
  test <- function(x) wtest_align(x = x, universe = 100)
  scores <- c(A = "3.1", B = "2.7", C = "n/a")
  expect_warning(test(scores), "because of \"n/a\"", class = "wtest_text_scores")
  expect_warning(test(data.frame(scores)), "because of \"n/a\"", class = "wtest_text_scores")
  expect_warning(test(scores[1:2]), class = "wtest_text_scores")
  expect_refusal(test(data.frame(names(scores), scores)), "text because of \"n/a\"")
  expect_silent(test(c(TP53 = "7157", MYC = "4609")))
  expect_silent(test(c(first = "TP53", second = "MYC")))
})

test_that("lists that share nothing get a warning if that is unlikely or the names look unlike", {
  set.seed(1)
  symbols <- c("TP53", "EGFR", "MYC")
  ids <- c("ENSG00000141510", "ENSG00000146648", "ENSG00000136997")
  genes <- paste0("g", 1:100)
  for (test in list(wtest_lists, wtest_overlap, wtest_align)) {
    expect_disjoint <- function(x, y, size, message) {
      expect_warning(test(x, y, universe = size), message, class = "wtest_disjoint_lists")
    }
    expect_disjoint(symbols, ids, 2e4, "\"TP53\", against \"ENSG00000141510\"")
    expect_disjoint(symbols, c("7157", "1956"), 2e4, "look unlike")
    expect_disjoint(paste0(ids, ".4"), ids, 2e4, "look unlike")
    expect_disjoint(genes[1:30], genes[31:60], 100, "unlikely by chance")
    expect_silent(test(genes[1:30], genes[31:60], universe = 2e4))
    expect_silent(test(symbols, c("KRAS", "BRCA1", "PTEN"), universe = 2e4))
  }
})

test_that("row numbers are not the items of a list", {
  ids <- head(data.frame(id = 101:110), 5)
  expect_refusal(wtest_lists(ids, ids + 800, universe = 2e4), "numbers without names")
  expect_refusal(wtest_lists(as.matrix(ids), letters, universe = 2e4), "numbers without names")
  sorted <- data.frame(score = c(0.2, 0.9, 0.5))[c(2, 3, 1), , drop = FALSE]
  expect_warning(result <- wtest_lists(sorted, c("2", "3", "1")), class = "wtest_row_numbers")
  expect_equal(result$estimate[[1]], 1)
})

test_that("a named list may be one list for each query, and numbers may be spelt two ways", {
  queries <- list(q1 = c("a", "b", "c"), q2 = c("d", "e", "f"))
  expect_warning(named <- wtest_lists(queries, letters[1:6]), "query", class = "wtest_lists_hint")
  expect_equal(named$estimate, expect_silent(wtest_lists(unname(queries), letters[1:6]))$estimate)
  for (spelling in c("1e+05", "100000.0", "0100000")) {
    expect_warning(
      wtest_lists(c(spelling, "2"), c("100000", "2"), universe = 9), class = "wtest_lookalikes"
    )
  }
})

test_that("an item that is labelled as a total, and is one, gets a warning", {
  set.seed(1)
  sales <- as.matrix(USArrests[1:12, ])
  tests <- c(for_columns, function(x) wtest(x[, 1], x[, 2]), function(x) wtest_align(x[, 1]))
  for (test in tests) {
    expect_warning(test(rbind(sales, Total = colSums(sales))), "sum of", class = "wtest_margins")
    expect_warning(test(rbind(MEAN = round(colMeans(sales), 2), sales)), "\"MEAN\" is the mean")
    expect_silent(test(rbind(sales, Total = sales[2, ] + 1)))
    expect_silent(test(rbind(sales, Texas = colSums(sales))))
  }
  by_year <- data.frame(year = c(2001:2012, "Total"), rbind(sales, colSums(sales)))
  expect_warning(wtest(Rape ~ Murder, by_year), class = "wtest_margins")
  expect_silent(wtest(Rape ~ Murder, by_year, subset = year != "Total"))
  long <- as.data.frame(addmargins(as.table(sales), 1))
  expect_warning(wtest_concordance(Freq ~ Var1 | Var2, long), class = "wtest_margins")
  expect_warning(wtest_align(long[long$Var2 == "Rape", -2]), class = "wtest_margins")
})

test_that("the data sets of R and MASS get no warning from any way of reading them", {
  skip_if_not_installed("MASS")
  for (package in c("datasets", "MASS")) {
    sets <- eapply(getNamespaceInfo(package, "lazydata"), identity)
    for (name in names(Filter(is.data.frame, sets))) {
      data <- sets[[name]]
      numbers <- as.data.frame(data)[vapply(data, function(v) is.numeric(v) && !is.matrix(v), TRUE)]
      if (ncol(numbers) == 1) expect_silent(wcor(numbers))
      if (ncol(numbers) < 2) next
      pair <- reformulate(sprintf("`%s`", names(numbers)[1:2]))
      runs <- list(
        conditions_of(wcor(numbers, use = "pairwise")),
        conditions_of(wcor(~ ., numbers, use = "pairwise")),
        conditions_of(wtest(pair, data, method = "spearman", distribution = "asymptotic")),
        conditions_of(read_sample(list(x = numbers), judges_shape(NULL))),
        if (ncol(numbers) > 2) {
          input <- list(x = numbers[[1]], y = numbers[-1])
          conditions_of(read_sample(input, board_shape(100), list(wr_spearman())))
        }
      )
      classes <- unlist(lapply(runs, `[[`, "classes"))
      # A constant column has a warning without a class, and much that is missing is not clean.
      is_gappy <- mean(!complete.cases(numbers)) > 0.1
      allowed <- c("wtest_label_column", "wtest_warning", if (is_gappy) "wtest_dropped")
      expect_identical(setdiff(as.character(classes), allowed), character(), label = name)
    }
  }
})
