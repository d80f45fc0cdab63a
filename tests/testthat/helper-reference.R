# The definitions, written plainly and slowly, to test the package against. The top is the largest.

permutations <- function(n) {
  if (n == 1) return(matrix(1L))
  rest <- permutations(n - 1)
  do.call(
    rbind,
    lapply(seq_len(n), function(first) cbind(first, rest + (rest >= first), deparse.level = 0))
  )
}

# Each item's score, with tied items at their mean.
shared <- function(scores, x) {
  tie <- match(x, unique(x))
  (rowsum(as.double(scores[rank(-x, ties.method = "first")]), tie) / tabulate(tie))[tie]
}

savage <- function(n) vapply(seq_len(n), function(i) sum(1 / (i:n)), 0)

normal_order_means <- function(n, ranks = seq_len(n)) {
  vapply(ranks, function(i) {
    density <- function(z) stats::dbeta(stats::pnorm(-z), i, n + 1 - i) * stats::dnorm(z)
    ends <- -stats::qnorm(stats::qbeta(c(1 - 1e-14, 1e-14), i, n + 1 - i))
    stats::integrate(function(z) z * density(z), ends[1], ends[2], rel.tol = 1e-12)$value
  }, 0)
}

signs <- function(x) sign(outer(x, x, "-"))

pearson_reference <- function(a, b = a) function(x, y) stats::cor(shared(a, x), shared(b, y))

matrix_reference <- function(cells) {
  spread <- function(x) outer(x, sort(x, decreasing = TRUE), "==") / rowSums(outer(x, x, "=="))
  function(x, y) {
    centred <- function(x, y) {
      scores <- spread(x) %*% cells %*% t(spread(y))
      sum(diag(scores)) - mean(scores) * length(x)
    }
    centred(x, y) / centred(sort(x), sort(y))
  }
}

weighted_reference <- function(weights, plain) {
  total <- function(x, y) sum(shared(weights * plain, x) * shared(plain, y))
  function(x, y) total(x, y) / total(sort(x), sort(y))
}

blest_reference <- function(x, y) {
  n <- length(x)
  (2 * n + 1) / (n - 1) - 12 / (n * (n + 1)^2 * (n - 1)) * sum(shared((n:1)^2, x) * rank(-y))
}

weighted_kendall_reference <- function(weights) {
  function(x, y) {
    pairs <- outer(shared(weights, x), shared(weights, x)) * upper.tri(diag(length(x)))
    sum(pairs * signs(x) * signs(y)) / sum(pairs)
  }
}

ap_reference <- function(x, y) {
  n <- length(x)
  above <- outer(y, y, "<")
  sum(shared(c(0, 1 / seq_len(n - 1)), y) * rowSums(above * -signs(x))) / (n - 1)
}

vigna_reference <- function(weights, combine) {
  one_way <- function(x, y) {
    own <- weights[order(order(-x, -y))]
    pairs <- outer(own, own, combine)
    sum(pairs * signs(x) * signs(y)) / sqrt(sum(pairs * signs(x)^2) * sum(pairs * signs(y)^2))
  }
  function(x, y) (one_way(x, y) + one_way(y, x)) / 2
}

# Every statistic with its definition, for n items.
references <- function(n) {
  i <- seq_len(n)
  m <- max(n %/% 2, 2)
  cut <- as.double(i <= m)
  pair <- function(method, estimate) list(method = method, estimate = estimate)
  cells <- -abs(outer(i, i, "-"))^1.5 + outer(i, i, function(a, b) sin(a + 2 * b)) / 5
  list(
    spearman = pair(wr_spearman(), pearson_reference(i)),
    topdown = pair(wr_topdown(), pearson_reference(savage(n))),
    normal = pair(wr_normal(), pearson_reference(normal_order_means(n))),
    waerden = pair(wr_normal(TRUE), pearson_reference(stats::qnorm(i / (n + 1)))),
    geometric = pair(wr_geometric(0.6), pearson_reference(0.6^i)),
    product = pair(
      wr_scores(1 / i, function(i, n) sqrt(n - i)), pearson_reference(1 / i, sqrt(n - i))
    ),
    both_ends = pair(wr_both_ends(), pearson_reference(savage(n) - rev(savage(n)))),
    both_cuts = pair(
      wr_both_ends(wr_weighted_spearman(m = 2)),
      weighted_reference((i <= 2) + rev(i <= 2), i - (n + 1) / 2)
    ),
    matrix = pair(wr_scores(cells), matrix_reference(cells)),
    blest = pair(wr_blest(), blest_reference),
    blest_both = pair(
      wr_blest(TRUE), function(x, y) (blest_reference(x, y) + blest_reference(y, x)) / 2
    ),
    t_s = pair(wr_weighted_spearman(m = m), weighted_reference(cut, i - (n + 1) / 2)),
    t_s_own = pair(
      wr_weighted_spearman(weights = 3 / i), weighted_reference(3 / i, i - (n + 1) / 2)
    ),
    t_t = pair(wr_weighted_topdown(m = m), weighted_reference(cut, rev(savage(n)) - 1)),
    t_t_top = pair(
      wr_weighted_topdown(m = m, scores = "top"), weighted_reference(cut, savage(n) - 1)
    ),
    tau_b = pair(wr_kendall(), function(x, y) stats::cor(x, y, method = "kendall")),
    tau_a = pair(wr_kendall("a"), function(x, y) sum(signs(x) * signs(y)) / (n * (n - 1))),
    tau_c = pair(wr_kendall("c"), function(x, y) {
      k <- min(length(unique(x)), length(unique(y)))
      sum(signs(x) * signs(y)) * k / (n^2 * (k - 1))
    }),
    tau_w = pair(wr_weighted_kendall(m = m), weighted_kendall_reference(cut)),
    tau_w_own = pair(
      wr_weighted_kendall(weights = function(i, n) 1 / i), weighted_kendall_reference(1 / i)
    ),
    ap = pair(wr_ap(), ap_reference),
    vigna = pair(wr_vigna(), vigna_reference(1 / i, "+")),
    vigna_product = pair(wr_vigna(0.7^i, additive = FALSE), vigna_reference(0.7^i, "*"))
  )
}

all_statistics <- function(n) lapply(references(n), `[[`, "method")

# The estimate under every pairing of x with y.
enumerate <- function(estimate, x, y) {
  orders <- unique(matrix(y[permutations(length(y))], ncol = length(y)))
  apply(orders, 1, function(shuffled) estimate(x, shuffled))
}

tails_of <- function(null, observed) {
  tails <- c(greater = mean(null >= observed - 1e-9), less = mean(null <= observed + 1e-9))
  c(tails, two.sided = min(2 * tails, 1))
}

# Correlated values, with about `levels` distinct ones if that is finite.
sample_pairs <- function(n, levels = c(Inf, Inf), strength = 0.7) {
  x <- stats::rnorm(n)
  y <- strength * x + stats::rnorm(n)
  coarse <- function(values, k) {
    if (is.finite(k)) findInterval(rank(values), sort(sample(2:n, k - 1))) + 0 else values
  }
  list(x = coarse(x, levels[1]), y = coarse(y, levels[2]))
}

# Of the table of x and y, given its margins.
log_chance <- function(x, y) {
  log_orders <- function(values) lfactorial(length(x)) - sum(lfactorial(table(values)))
  log_orders(paste(match(x, x), match(y, y))) - log_orders(match(x, x)) - log_orders(match(y, y))
}

tie_patterns <- function(k) list(c(Inf, Inf), c(k, Inf), c(Inf, k), c(k, k))

p_value <- function(...) suppressWarnings(wtest(...), classes = "wtest_top_hint")$p.value

# expect_equal() compares small numbers absolutely, and means rather than worst cases.
expect_ratio <- function(actual, expected, within, label = NULL) {
  testthat::expect_length(actual, length(expected))
  testthat::expect_lte(
    max(ifelse(actual == expected, 0, abs(actual / expected - 1))), within, label = label
  )
}

expect_near <- function(actual, expected, within, label = NULL) {
  testthat::expect_true(length(actual) > 0 && length(expected) %in% c(1, length(actual)))
  testthat::expect_lte(max(abs(actual - expected) - within), 0, label = label)
}

# Within four standard errors of a proportion.
expect_rate <- function(actual, expected, nsim, label = NULL) {
  expect_near(actual, expected, 4 * sqrt(expected * (1 - expected) / nsim) + 1 / nsim, label)
}

# `errs` says, for each simulated sample, whether a test rejected a truth or an interval missed it.
# Their rate must be within three standard errors of `level`, or with `at_most` no further above it.
# The samples must be so many that twice the level is three of its own standard errors beyond that.
expect_level <- function(errs, level = 0.05, at_most = FALSE) {
  margin <- function(rate) 3 * sqrt(rate * (1 - rate) / length(errs))
  stopifnot(is.logical(errs), level + margin(level) <= 2 * level - margin(2 * level))
  testthat::expect_lte(mean(errs), level + margin(level))
  if (!at_most) testthat::expect_gte(mean(errs), level - margin(level))
}

expect_refusal <- function(code, message) {
  testthat::expect_error(code, message, class = "wtest_error")
}

# The accuracy that a far tail promises.
expect_close_log <- function(result, truth, label = NULL) {
  allowed <- if (truth < log(1e-20)) -0.01 * truth else 0.1
  se <- if (is.na(result$log.p.se)) 0 else result$log.p.se
  testthat::expect_false(result$p.bound, label = label)
  testthat::expect_lte(se, allowed, label = label)
  testthat::expect_lte(abs(result$log.p - truth), max(allowed, 4 * se), label = label)
}

bench_file <- function(...) system.file("bench", ..., package = "wranktest")
