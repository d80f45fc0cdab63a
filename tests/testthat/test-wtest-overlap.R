test_that("the p-value, curve and band are those of brute force, with ties and unequal lengths", {
  cases <- list(
    list(x = rep(1, 5), y = rep(1, 5), n = 5, depth = 5),
    list(x = c(2, 1, 2), y = c(1, 3), n = 8, depth = 5),
    list(x = rep(1, 4), y = c(1, 2, 1), n = 30, depth = 3),
    list(x = c(1, 1, 2), y = rep(1, 3), n = 1e9, depth = 4)
  )
  for (case in cases) {
    x <- in_groups(seq_len(sum(case$x)), case$x)
    draws <- all_draws(sum(case$y), sum(case$x), case$n)
    lists <- lapply(draws$rows, in_groups, case$y)
    curves <- lapply(lists, plain_overlaps, x = x, depth = case$depth, n = case$n)
    smallest <- vapply(curves, function(curve) min(curve$p.value), 0)
    p <- vapply(smallest, function(at) sum(draws$chance[smallest <= at * (1 + 1e-9)]), 0)
    for (k in which(!duplicated(signif(smallest, 9)))) {
      result <- suppressMessages(suppressWarnings(
        wtest_overlap(x, lists[[k]], case$depth, case$n, alpha = 0.2),
        classes = "wtest_disjoint_lists"
      ))
      expect_equal(result$log.p, log(p[k]), tolerance = 1e-8)
      expect_equal(as.list(result$curve[names(curves[[k]])]), curves[[k]])
      expect_equal(result$statistic[[1]] / smallest[k], 1, ignore_attr = TRUE)
    }
    crosses <- vapply(curves, function(curve) any(curve$overlap > result$curve$band), TRUE)
    expect_equal(crosses, p <= 0.2 + 1e-12)
  }
})

test_that("seven items have the known p-values", {
  test <- function(order) wtest_overlap(letters[1:7], letters[order])
  results <- lapply(list(c(3, 2, 1, 7, 6, 5, 4), c(2, 1, 7, 6, 5, 4, 3), c(1, 7:2)), test)
  expect_equal(vapply(results, function(r) r$statistic[[1]], 0), 1 / c(35, 21, 7))
  expect_equal(vapply(results, `[[`, 0, "p.value"), c(0.05, 0.1190476, 0.3160714), tolerance = 1e-6)
  expect_equal(results[[1]]$estimate, c(depth = 3, overlap = 3))
})

test_that("a long search agrees with the chain written forwards", {
  set.seed(1)
  n <- 400
  scores <- stats::setNames(stats::rnorm(n), seq_len(n))
  result <- wtest_overlap(scores, scores + stats::rnorm(n, sd = 1.5), depth = 150)
  mass <- c(1, numeric(152))
  x <- 0:152
  crossed <- 0
  for (d in 0:149) {
    two <- mass * (d - x)^2 / (n - d)^2
    one <- mass * (n - 2 * d + x) * (2 * (d - x) + 1) / (n - d)^2
    mass <- mass - one - two + c(0, one[-153]) + c(0, 0, two[1:151])
    tails <- stats::phyper(x - 1, d + 1, n - d - 1, d + 1, lower.tail = FALSE)
    crosses <- tails <= result$statistic * (1 + 1e-8)
    crossed <- crossed + sum(mass[crosses])
    mass[crosses] <- 0
  }
  expect_lt(crossed, 1e-6)
  expect_equal(result$log.p, log(crossed), tolerance = 1e-9)
})

test_that("a p-value that underflows keeps its log", {
  genes <- paste0("g", 1:300)
  result <- wtest_overlap(genes, genes, universe = 1e9)
  expect_equal(result$log.p, -lchoose(1e9, 300))
  expect_equal(result$estimate, c(depth = 300, overlap = 300))
})

test_that("bad arguments are refused by name", {
  expect_error(wtest_overlap(letters[1:3], letters[2:5]), class = "wtest_no_universe")
  expect_error(wtest_overlap(letters, letters, depth = 27), "`depth` must be .* 1 to 26")
  expect_error(wtest_overlap(letters, letters, alpha = 5), "`alpha`")
  expect_error(wtest_overlap(letters, list(letters[1:5]), 3, 26), "`depth` of at least 5")
  expect_error(wtest_overlap(letters), "two lists")
})

test_that("the result prints, plots and tidies", {
  result <- wtest_overlap(letters[1:9], letters[c(2, 1, 3, 20:24)], universe = letters)
  expect_output(print(result), "some depth up to 8.*depth +overlap")
  withr::local_pdf(NULL)
  before <- graphics::par("mar", "mfrow")
  expect_identical(plot(result, c("overlap", "lists")), result)
  expect_equal(graphics::par("mar", "mfrow"), before)
  skip_if_not_installed("broom")
  expect_equal(unlist(broom::tidy(result)[1:2], use.names = FALSE), c(3, 3))
})

test_that("a best depth that is the last one is pointed out", {
  genes <- paste0("g", 1:40)
  expect_message(
    result <- wtest_overlap(genes[1:20], genes[20:1], universe = 1000), class = "wtest_last_depth"
  )
  expect_output(print(result), "may go deeper")
  expect_silent(wtest_overlap(genes[1:20], genes[c(1:5, 21:35)], universe = 1000))
})

test_that("a best depth in the lower half of two whole lists is called agreement at the bottom", {
  set.seed(1)
  items <- paste(1:60)
  other <- c(sample(items[1:50]), items[51:60])
  expect_message(result <- wtest_overlap(items, other), "bottom", class = "wtest_bottom_depth")
  expect_output(print(result), "any agreement is at the bottom")
  expect_silent(wtest_overlap(rev(items), rev(other)))
  expect_silent(wtest_overlap(items[1:40], c(other[other %in% 1:35], 56:60), universe = 60))
})
