test_that("every form of a list gives the same ranking", {
  scores <- c(c = 2, a = 5, d = 1, b = 2)
  forms <- list(
    groups = list("a", factor(c("b", "c")), character(), "d"), scores = scores,
    counts = table(rep(names(scores), scores)), frame = data.frame(scores, id = names(scores)),
    column = data.frame(scores), matrix = cbind(scores), padded = c(scores, e = -Inf)
  )
  aligned <- wtest_align(forms, universe = letters[1:6])
  expect_equal(dimnames(aligned), list(letters[1:6], names(forms)))
  for (column in aligned) expect_equal(rank(-column), c(1, 2.5, 2.5, 4, 5.5, 5.5))
  expect_true(all(aligned[5:6, ] == -Inf))
  expect_equal(
    wtest_align(x = factor(c("b", "a")), y = c(b = 0.1, a = 0.3), top = "smallest"),
    data.frame(x = c(-1, -2), y = c(-0.1, -0.3), row.names = c("b", "a"))
  )
})

test_that("the universe is given, or shared, or missed with a warning", {
  first <- c("a", "b")
  padded <- wtest_align(first, c("c", "a"), universe = 5)
  expect_equal(rownames(padded), c("a", "b", "c", paste("unlisted", 1:2)))
  expect_named(padded, c("first", "list2"))
  expect_silent(wtest_align(first, rev(first)))
  expect_warning(union <- wtest_align(first, c("c", "a")), class = "wtest_no_universe")
  expect_equal(union, padded[1:3, ])
  expect_error(wtest_align(first, "c", universe = 2), "hold 3 different items")
  expect_error(wtest_align(first, universe = c("A", "b")), "`first` .* \"a\". That has \"A\"")
  expect_error(wtest_align(first, universe = 1:5), "as.character")
  expect_error(wtest_align(first, universe = 1e9), class = "wtest_too_large")
})

test_that("input that could be misread is named", {
  expect_error(wtest_align(x = c(3, 1, 2)), "as.character\\(x\\).*setNames\\(x")
  expect_error(wtest_align(x = list(1, 2:3)), "tie group")
  expect_error(wtest_align(x = list("a", c("b", "a"))), "\"a\" more than once")
  expect_error(wtest_align(x = c("a", NA)), "missing name, at item 2")
  expect_error(wtest_align(x = c(a = 1, 2)), "missing name, at item 2")
  expect_error(wtest_align(x = c(a = 1, b = NA)), "no score for \"b\"")
  expect_error(wtest_align(x = character()), "no items")
  expect_error(wtest_align(x = data.frame(id = 1:2, score = 3:4)), "one column of names")
  expect_warning(wtest_align(c("TP53", "a"), "tp53 ", universe = 9), "\"TP53\" and \"tp53 \"")
  expect_warning(wtest_align(c(a = 1, b = 3, c = 2, d = 4, e = 5)), class = "wtest_top_hint")
  expect_message(one <- wtest_align(list("a", c("b", "c"))), class = "wtest_lists_hint")
  expect_message(two <- wtest_align(list(u = "a", v = "b"), universe = 3), "several lists")
  expect_equal(c(ncol(one), ncol(two)), 1:2)
})

test_that("a name in two encodings is one item", {
  name <- "caf\u00e9"
  expect_equal(nrow(wtest_align(c(name, "tea"), c("tea", iconv(name, "UTF-8", "latin1")))), 2)
})

test_that("the warning about mismatched names points here", {
  x <- c(a = 0.1, b = 0.5, c = 0.3)
  expect_warning(wcor(x, rev(x)), "wtest_align()", fixed = TRUE)
  expect_warning(wcor(x, c(b = 1, a = 4, z = 2)), "wtest_align()", fixed = TRUE)
})

test_that("unlisted = NA leaves out what a study did not measure", {
  set.seed(1)
  genes <- paste0("g", 1:300)
  first <- data.frame(gene = genes, t = rnorm(300), mean = rexp(300))[1:200, ]
  second <- data.frame(symbol = genes, stat = c(NA, rnorm(299)), size = 1)[c(1:150, 201:220), ]
  aligned <- expect_silent(wtest_align(
    first, second, item = c("gene", "symbol"), score = c("t", "stat"), unlisted = NA
  ))
  expect_equal(colSums(is.na(aligned)), c(first = 20, second = 51))
  expect_equal(
    wtest(first ~ second, aligned, method = "spearman")$estimate[[1]],
    cor(first$t[2:150], second$stat[2:150], method = "spearman")
  )
  aligned <- wtest_align(a = c(u = 0.5, v = -Inf), b = "w", unlisted = NA, universe = 4)
  expect_equal(aligned$a, c(0.5, -Inf, NA, NA))
  expect_refusal(wtest_align(first[1:2], unlisted = 0), "`unlisted` must be")
})

test_that("a list may still be called item, score or unlisted", {
  scores <- c(a = 0.5, b = 2.5)
  aligned <- wtest_align(score = scores, universe = 2, other = scores, item = c("a", "b"), scores)
  expect_named(aligned, c("score", "other", "item", "scores"))
  expect_equal(aligned$item, c(-1, -2))
})

test_that("a list's scores have the order and the missing values of their class", {
  skip_if_not_installed("bit64")
  large <- data.frame(item = c("a", "b", "c"), score = bit64::as.integer64(2)^60L + c(1L, 3L, 2L))
  expect_equal(expect_silent(wtest_lists(large, c("b", "c", "a")))$estimate[[1]], 1)
  skip_if_not_installed("haven")
  large$score <- haven::labelled_spss(c(0.5, 99, 2), na_values = 99)
  expect_refusal(wtest_align(large), "no score for \"b\"")
})
