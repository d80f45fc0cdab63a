test_that("weighted Spearman and Kendall are those of wCorr and wdm", {
  for (package in c("survey", "wCorr", "wdm")) skip_if_not_installed(package)
  utils::data("api", package = "survey", envir = environment())
  rho <- seeded(wtest(api00 ~ enroll, apistrat, method = "spearman", weights = pw))
  expect_near(rho$estimate, -0.2885212196, 1e-10)
  expect_near(wcor(api00 ~ enroll, apistrat, "kendall", weights = pw), -0.1884586163, 1e-10)
  set.seed(1)
  for (levels in tie_patterns(4)) {
    d <- c(sample_pairs(60, levels), list(w = stats::rexp(60)))
    expect_equal(
      wcor(d$x, d$y, "spearman", weights = d$w),
      wCorr::weightedCorr(d$x, d$y, "Spearman", weights = d$w)
    )
    expect_equal(wcor(d$x, d$y, "kendall", weights = d$w), wdm::wdm(d$x, d$y, "kendall", d$w))
  }
})

test_that("nearly equal weights give every statistic its plain estimate and items", {
  set.seed(1)
  methods <- c(all_statistics(14), lapply(c(a = "a", b = "b", w = "w"), wr_rbo, p = 0.8))
  w <- 3 + c(1e-13, numeric(13))
  for (levels in tie_patterns(5)) {
    d <- sample_pairs(14, levels)
    for (name in names(methods)) {
      plain <- wtest(d$x, d$y, methods[[name]], distribution = "montecarlo", nsim = 1)
      result <- seeded(wtest(d$x, d$y, methods[[name]], weights = w, nboot = 100))
      expect_equal(
        result[c("estimate", "null.value")], plain[c("estimate", "null.value")], label = name
      )
      expect_equal(as.list(wtest_items(result))[-1], as.list(wtest_items(plain))[-1], label = name)
      expect_identical(wcor(d$x, d$y, methods[[name]], weights = rep(7, 14)), plain$estimate[[1]])
    }
  }
})

test_that("an item's score is the mean over its stretch of the interpolated scores", {
  set.seed(1)
  d <- c(sample_pairs(12, c(7, Inf)), list(w = stats::rexp(12)))
  scores <- savage(12)
  gaps <- diff(scores)
  slopes <- (2 / (1 / gaps[-1] + 1 / gaps[-11]))[c(1, 1:10, 10)]
  area <- function(position) {
    inside <- pmin(pmax(position - 0:11, 0), 1)
    sum(scores * inside + slopes * inside * (inside - 1) / 2)
  }
  w <- d$w / mean(d$w)
  stretched <- function(x) {
    vapply(x, function(own) (area(sum(w[x >= own])) - area(sum(w[x > own]))) / sum(w[x == own]), 0)
  }
  expect_equal(wcor(d$x, d$y, weights = d$w), weighted_cor(stretched(d$x), stretched(d$y), w))
})

test_that("whole weights come close to repeating the rows, for statistics that have a limit", {
  set.seed(1)
  d <- c(sample_pairs(400, c(Inf, 30)), list(w = sample(4, 400, TRUE)))
  repeated <- function(method) wcor(rep(d$x, d$w), rep(d$y, d$w), method)
  weighted <- function(method) wcor(d$x, d$y, method, weights = d$w)
  for (method in c("spearman", "kendall")) expect_equal(weighted(method), repeated(method))
  for (method in c("topdown", "normal", "blest", "ap", "weighted_spearman", "weighted_kendall")) {
    expect_near(weighted(method), repeated(method), 0.005, method)
  }
})

test_that("the scale of the weights is nothing, and an item of weight 0 is absent", {
  set.seed(1)
  d <- study_data()
  numbers <- function(d) {
    seeded(wtest(y ~ x, d, weights = w, nboot = 200))[c("estimate", "conf.int", "n", "n.dropped")]
  }
  for (scale in c(1e-300, 1e307)) expect_equal(numbers(transform(d, w = w * scale)), numbers(d))
  expect_equal(numbers(rbind(d, transform(d[1:5, ], w = 0, x = c(NA, 1:4)))), numbers(d))
  expect_equal(numbers(d[80:1, ]), numbers(d))
  for (method in c(all_statistics(nrow(d)), "rbo")) {
    expect_true(is.finite(wcor(d$x, d$y, method, weights = replace(d$w, which.max(d$x), 1e-40))))
  }
})

test_that("weighted items are resampled with their weights", {
  set.seed(1)
  d <- study_data(10)
  expected <- replicate(1000, with(drawn_clusters(d, seq_len(nrow(d))), weighted_spearman(x, y, w)))
  expect_same_law(plain_draws(y ~ x, d, "spearman", weights = w), expected)
})

test_that("the influence rule has the derivatives of the estimate, and Student's allowance", {
  set.seed(1)
  d <- transform(study_data(12), x = round(x, 1))
  for (method in list(
    "spearman", "topdown", "blest", "kendall", wr_kendall("a"), wr_kendall("c")
  )) {
    derivatives <- unit_derivatives(function(w) wcor(d$x, d$y, method, weights = w), d$w)
    result <- seeded(wtest(y ~ x, d, method = method, weights = w, conf.method = "influence"))
    expect_ratio(result$stderr, sqrt(sum(derivatives^2 / (1 - d$w / sum(d$w)))), 1e-4)
  }
  expect_equal(result$n.effective, sum(d$w)^2 / sum(d$w^2))
  expect_equal(result$p.value, 2 * pt(-abs(result$statistic[[1]]), result$n.effective - 1))
})

test_that("within blocks, a block counts for its weight", {
  set.seed(1)
  d <- transform(study_data(), w = w * site^3)
  own <- vapply(split(d, d$site), function(d) weighted_spearman(d$x, d$y, d$w), 0)
  result <- seeded(wtest(y ~ x | site, d, method = "spearman", weights = w, nboot = 100))
  expect_equal(result$blocks$estimate, unname(own))
  expect_equal(
    result$estimate[[1]], weighted.mean(own, tapply(d$w, d$site, mean) * (table(d$site) - 1))
  )
  expect_equal(sum(wtest_items(result)$contribution), result$estimate[[1]])
  equal <- seeded(wtest(y ~ x | site, d, method = "spearman", weights = w, block.weights = "equal"))
  expect_equal(equal$estimate[[1]], mean(own))
})

test_that("weights undo a selection that makes one ranker look the better", {
  set.seed(1)
  d <- data.frame(x = rnorm(3000))
  d <- transform(d, y = x + rnorm(3000), z = x + rnorm(3000))
  d$w <- ifelse(d$x * d$y < 0, 8, 1)
  d <- d[stats::runif(3000) * d$w < 1, ][1:600, ]
  expect_lt(seeded(wtest_compare(x ~ y + z, d, method = "spearman", nboot = 200))$p.value, 0.01)
  result <- seeded(wtest_compare(x ~ y + z, d, method = "spearman", weights = w, nboot = 200))
  expect_gt(result$p.value, 0.05)
  expected <- with(d, c(y = weighted_spearman(x, y, w), z = weighted_spearman(x, z, w)))
  expect_equal(result$coefficients, expected)
  board <- seeded(wtest_leaderboard(x ~ y + z, d, method = "spearman", weights = w, nboot = 200))
  expect_equal(board$estimate, unname(expected[board$ranker]))
  expect_equal(board$p.adjusted[2], result$p.value)
})

test_that("wcor() serves survey's replicate weights", {
  skip_if_not_installed("survey")
  utils::data("api", package = "survey", envir = environment())
  design <- survey::as.svrepdesign(survey::svydesign(~dnum, weights = ~pw, data = apiclus1))
  replicated <- function(f) as.data.frame(survey::withReplicates(design, f))
  expect_equal(
    expect_silent(replicated(function(w, d) wcor(api00 ~ meals, d, "spearman", weights = w))),
    replicated(function(w, d) weighted_spearman(d$meals, d$api00, w))
  )
})
