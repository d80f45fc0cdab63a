random_queries <- function(count, length, universe) {
  lists <- replicate(count, sample(paste0("d", seq_len(universe)), length), simplify = FALSE)
  stats::setNames(lists, paste0("q", seq_len(count)))
}

in_long_form <- function(lists) {
  rows <- data.frame(
    query = rep(names(lists), lengths(lists)), item = unlist(lists, use.names = FALSE),
    score = 1 / sequence(lengths(lists))
  )
  rows[sample(nrow(rows)), ]
}

test_that("the estimate is the mean over queries, matched by name, in either form", {
  set.seed(1)
  x <- random_queries(6, 5, 12)
  y <- random_queries(6, 7, 12)
  long <- lapply(list(x = x, y = y), in_long_form)
  for (method in c("rbo", "topdown", "ap")) {
    seeded <- function(...) withr::with_seed(1, wtest_lists(..., method, 12, conf.int = TRUE))
    result <- seeded(x, rev(y), block = TRUE)
    own <- unname(mapply(function(...) wtest_lists(..., method, 12)$estimate, x, y))
    expect_equal(unname(c(result$blocks$estimate, result$estimate)), c(own, mean(own)))
    expect_equal(result$stderr, t.test(own)$stderr)
    fields <- c("estimate", "p.value", "conf.int", "blocks")
    expect_equal(seeded(long$x, long$y, block = "query")[fields], result[fields])
  }
  expect_output(print(result), "queries = 6.*resampled: whole blocks")
  withr::local_pdf(NULL)
  expect_identical(plot(result), result)
})

test_that("the p-value is that of drawing each query's list on its own", {
  set.seed(2)
  x <- list(a = c("d1", "d2"), b = c("d3", "d1", "d2"))
  y <- list(a = c("d1", "d3"), b = c("d3", "d2"))
  sizes <- c(b = 4, a = 5)
  nulls <- lapply(names(x), function(query) {
    draws <- unique(permutations(sizes[[query]])[, 1:2])
    apply(
      draws, 1,
      function(drawn) plain_rbo(as.list(x[[query]]), as.list(paste0("d", drawn)), 0.9)[[1]]
    )
  })
  result <- wtest_lists(x, y, universe = sizes, block = TRUE)
  means <- outer(nulls[[1]], nulls[[2]], "+") / 2
  expect_ratio(result$p.value, mean(means >= result$estimate - 1e-9), 0.01)
  expect_equal(unname(result$null.value), mean(means))
  expect_identical(result$blocks$n, c(5, 4))
})

test_that("many queries in a huge universe hold their level and their coverage", {
  set.seed(3)
  x <- random_queries(15, 10, 200)
  found <- replicate(1000, {
    y <- random_queries(15, 10, 200)
    result <- wtest_lists(
      x, y, universe = 200, alternative = "two.sided", block = TRUE, conf.int = TRUE
    )
    c(result$p.value <= 0.05, misses(cbind(result$conf.int), result$null.value))
  })
  expect_level(found[1, ])
  expect_level(found[2, ], at_most = TRUE)
  expect_lt(wtest_lists(x, x, universe = 1e9, block = TRUE)$log.p, -500)
})

test_that("no query is dropped or misread in silence", {
  set.seed(4)
  x <- random_queries(3, 4, 9)
  y <- random_queries(3, 4, 9)
  by_query <- function(x, y, ..., block = TRUE) wtest_lists(x, y, ..., block = block)
  expect_warning(unknown <- by_query(x, y), class = "wtest_no_universe")
  expect_equal(unknown$estimate, by_query(x, y, universe = 9)$estimate)
  expect_refusal(by_query(x, y, "kendall"), "`universe`")
  expect_refusal(by_query(x, y[-2], universe = 9), "`y` has no list for the query \"q2\"")
  expect_refusal(by_query(x[-1], y, universe = 9), "`x` has no list for the query \"q1\"")
  expect_refusal(by_query(unname(x), y), "named element")
  expect_refusal(by_query(c(x, x[1]), y), "\"q1\" more than once")
  expect_refusal(by_query(replace(x, 2, list(character())), y), "q2.*lists no items")
  expect_refusal(by_query(x, y, universe = c(q1 = 9, q2 = 9)), "none for the query \"q3\"")
  expect_refusal(by_query(x, y, universe = 4), "For the query")
  expect_refusal(by_query(in_long_form(x), in_long_form(y)), "name its column")
  expect_refusal(by_query(in_long_form(x), in_long_form(y), block = "qid"), "`block` names qid")
  expect_refusal(by_query(x[1], y[1], universe = 9, conf.int = TRUE), "at least 2 queries")
  expect_refusal(wtest_lists(x$q1, y$q1, universe = 9, conf.int = TRUE), "needs `block`")
  tied <- replace(x, "q1", list(list(paste0("d", 1:9))))
  expect_warning(by_query(tied, y, universe = 9), "\"q1\"", class = "wtest_dropped")
  ranked <- transform(in_long_form(x), rank = 1 / score, score = NULL)
  expect_warning(
    by_query(ranked, y = in_long_form(y), universe = 9, block = "query"), class = "wtest_top_hint"
  )
  expect_equal(
    by_query(
      ranked, in_long_form(y), universe = 9, top = c(rank = "smallest"), block = "query"
    )$estimate,
    unknown$estimate
  )
})

test_that("`item` and `score` choose the columns of long lists, and messages name columns", {
  set.seed(1)
  run <- function() {
    data.frame(
      topic = rep(c("31_1", "31_2"), each = 5), q0 = "Q0", doc = c(replicate(2, sample(9, 5))),
      rank = 1:5, score = c(9:5, 8:4) / 2, tag = "bm25"
    )
  }
  x <- run()
  y <- run()
  test <- function(x, y, ..., block = "topic") {
    wtest_lists(x, y, universe = 50, block = block, ...)[c("blocks", "p.value")]
  }
  by_query <- function(run) split(as.character(run$doc), run$topic)
  expected <- test(by_query(x), by_query(y), block = TRUE)
  expect_equal(test(x, y, item = "doc", score = "score"), expected)
  expect_equal(test(x, y, item = "doc", score = "rank", top = "smallest"), expected)
  expect_equal(test(x[c(1, 3)], y[c(1, 3, 5)], item = "doc"), expected)
  frames <- split(x, x$topic)
  expect_equal(test(frames, by_query(y), block = TRUE, item = "doc", score = "score"), expected)
  expect_refusal(test(x, y), "^`x` must have.*doc \\(integer\\).*`item` and `score`")
  expect_refusal(test(x[c(1, 3)], y), "^`x` has.*item = \"doc\"")
  expect_refusal(test(x, y, item = "docs"), "`item` names docs.*are doc,")
  expect_refusal(test(x[c(1, 1:10), ], y, item = "doc", score = "score"), "\"31_1\": `x` lists")
  expect_refusal(wtest_lists(letters, letters, item = "doc"), "must be a data frame")
})

test_that("a query is the same whether it is stored as an integer or a double", {
  x <- data.frame(query = rep(c(100000L, 7L), each = 2), item = c("a", "b", "c", "d"))
  y <- transform(x, query = as.double(query))
  sizes <- setNames(c(10, 20), c(1e5, 7))
  expect_equal(wtest_lists(x, y, universe = sizes, block = "query")$blocks$n, c(20, 10))
  by_name <- wtest_lists(split(x$item, x$query), split(y$item, y$query), block = TRUE)
  expect_equal(by_name$n.blocks, 2)
})
