# Far tails, by default and by importance sampling, against truths that owe nothing to the engine
# under test. Every row is reported, and held to the aim. It also checks the standard error of
# importance sampling against exact tails, over many seeds.

source(file.path("inst", "bench", "common.R"))
source(file.path("inst", "bench", "far-tail-data.R"))
source(file.path("inst", "bench", "far-tail-formulas.R"))

upper_tail <- function(data, method, distribution) {
  wtest(data$x, data$y, method, "greater", "largest", distribution)
}

# Without ties, AP is a sum of independent uniform terms. Each is tilted, rounded to a fine grid and
# convolved by the Fourier transform. The grid only adds noise of mean 0, far below the spread.
ap_recursion <- function(data) {
  n <- length(data$x)
  deficit <- (1 - wcor(data$x, data$y, "ap", top = "largest")) * (n - 1) / 2
  tilted <- function(k, tilt) exp(-tilt * (0:k) / k)
  mean_at <- function(tilt) {
    sum(vapply(seq_len(n - 1), function(k) stats::weighted.mean((0:k) / k, tilted(k, tilt)), 0))
  }
  tilt <- exp(stats::uniroot(function(u) mean_at(exp(u)) - deficit, c(-7, 12))$root)
  size <- 2^14
  step <- 0.03 / max(tilt, 1)
  waves <- 1
  log_scale <- 0
  for (k in seq_len(n - 1)) {
    mass <- tilted(k, tilt)
    place <- (0:k) / k / step
    shares <- mass / sum(mass) * cbind(1 - place %% 1, place %% 1)
    sums <- rowsum(c(shares), c(floor(place), floor(place) + 1) %% size + 1)
    waves <- waves * stats::fft(replace(numeric(size), as.integer(rownames(sums)), sums))
    log_scale <- log_scale + log(mean(mass))
  }
  density <- Re(stats::fft(waves, inverse = TRUE)) / size
  short <- (deficit - step * (seq_len(size) - 1)) %% (size * step)
  short <- ifelse(short > size * step - step / 2, short - size * step, short)
  inside <- pmin(short / step + 0.5, 1) * (short < size * step / 2)
  log_scale + tilt * deficit + log(sum(density * inside * exp(-tilt * short)))
}

# Each returns the log tail and its standard error.
truths <- list(
  exact = function(data, method) c(upper_tail(data, method, "exact")$log.p, 0),
  recursion = function(data, method) c(ap_recursion(data), 0),
  # In a 2 by 2 table every statistic rises with the count of one cell.
  hypergeometric = function(data, method) {
    high <- lapply(data, function(values) values == max(values))
    both <- sum(high$x & high$y)
    c(stats::phyper(both - 1, sum(high$x), sum(!high$x), sum(high$y), FALSE, TRUE), 0)
  },
  # One swap of neighbours leaves n of the n! orders as extreme.
  "closed form" = function(data, method) c(log(length(data$x)) - lfactorial(length(data$x)), 0),
  # The truth for the saddlepoint is importance sampling, which is repeated to lower its noise.
  "second method" = NULL
)

# The aim in ?"wranktest-p-values". A simulation that reports an error of at most 0.1 must also
# be within three standard errors, its own and the truth's together.
meets_aim <- function(result, truth) {
  error <- abs(result$log.p - truth[[1]])
  if (result$p.bound) return(FALSE)
  share <- if (exp(truth[[1]]) > 0) 0.01 else 0.03
  if (truth[[1]] < log(1e-20)) return(error <= -share * truth[[1]])
  se <- result$log.p.se
  if (is.na(se)) error <= 0.1 else se <= 0.1 && error <= max(0.1, 3 * sqrt(se^2 + truth[[2]]^2))
}

# test(distribution) gives a result, and `truth` is the log tail and its standard error.
rows_for <- function(label, method, source, test, truth) {
  results <- lapply(c(auto = "auto", importance = "importance"), function(distribution) {
    wranktest:::clear_cache()
    time <- seconds(result <- test(distribution), collects = FALSE)
    c(result, seconds = time)
  })
  if (results$auto$distribution == "importance") results$importance <- NULL
  if (results$auto$distribution == "exact") results$auto <- NULL
  if (source == "second method") {
    stopifnot(length(results) == 2)
    runs <- replicate(if (results$auto$log.p > log(1e-20)) 16 else 1, {
      unlist(test("importance")[c("log.p", "log.p.se")])
    })
    truth <- c(mean(runs[1, ]), sqrt(sum(runs[2, ]^2)) / ncol(runs))
    results$importance <- NULL
  }
  do.call(rbind, lapply(names(results), function(asked) {
    result <- results[[asked]]
    data.frame(
      data = label, method, n = result$n, asked, used = result$distribution, source,
      truth = truth[[1]], truth_se = truth[[2]], error = result$log.p - truth[[1]],
      se = result$log.p.se, bound = result$p.bound, kept = meets_aim(result, truth),
      seconds = result$seconds
    )
  }))
}

pair_rows <- function(label, data, method, source, truth = truths[[source]](data, method)) {
  name <- if (is.character(method)) method else method$name
  rows_for(label, name, source, function(asked) upper_tail(data, method, asked), truth)
}

# The slope is raised until the tail is about `depth`.
pairs_at <- function(n, ties, method, depth) {
  make <- pairs_by_slope(n, ties)
  slopes <- c(0.01, 100)
  for (step in 1:7) {
    slope <- sqrt(prod(slopes))
    slopes[1 + (upper_tail(make(slope), method, "auto")$log.p < log(depth))] <- slope
  }
  make(slopes[2])
}

simulated_rows <- function(method, n, ties, depth, source) {
  pair_rows(paste("simulated, ties:", ties), pairs_at(n, ties, method, depth), method, source)
}

for_rows <- function(table, f) do.call(rbind, .mapply(f, table, NULL))

# truths/README.md says how these were made.
stored_rows <- function() {
  read <- function(name) utils::read.csv(file.path("inst", "bench", "truths", name))
  real <- real_pairs()
  rbind(
    for_rows(read("simulated-pairs.csv"), function(method, n, ties, seed, slope, runs, ...) {
      set.seed(seed)
      data <- pairs_by_slope(n, ties)(slope)
      pair_rows(paste("simulated, ties:", ties), data, method, "splitting", c(...))
    }),
    for_rows(read("real-pairs.csv"), function(data, method, runs, ...) {
      pair_rows(data, real[[data]], method, "splitting", c(...))
    }),
    for_rows(read("judges.csv"), function(method, n, judges, picks, seed, slope, runs, ...) {
      set.seed(seed)
      judge_rows(simulated_judges(n, judges, picks, slope), picks, method, "splitting", c(...))
    })
  )
}

judge_rows <- function(ratings, picks, method, source, truth) {
  label <- paste(ncol(ratings), "simulated judges", if (picks > 0) paste("who pick", picks))
  test <- function(asked) wtest_concordance(ratings, method, "largest", asked)
  rows_for(trimws(label), method, source, test, truth)
}

large_cases <- function() {
  cases <- function(method, ties, source, n = c(1000, 10000)) {
    expand.grid(method, ties, depth = c(1e-12, 1e-200), source, n, stringsAsFactors = FALSE) |>
      stats::setNames(c("method", "ties", "depth", "source", "n"))
  }
  rbind(
    cases("kendall", c("none", "in x"), "exact"), cases("weighted_kendall", "none", "exact"),
    cases("ap", "none", "recursion", c(300, 3000)),
    cases(c("spearman", "topdown", "kendall", "ap", "vigna"), "binary", "hypergeometric", 10000),
    cases(c("spearman", "topdown", "blest"), c("none", "light", "heavy"), "second method"),
    cases(c("kendall", "ap"), "light", "second method", 10000)
  )
}

edge_rows <- function() {
  do.call(rbind, lapply(c(100, 1000, 10000), function(n) {
    data <- list(x = n:1 / 2, y = c(n - 1, n, (n - 2):1) / 2)
    rows <- lapply(c("spearman", "kendall"), function(method) {
      pair_rows("one swap", data, method, "closed form")
    })
    do.call(rbind, rows)
  }))
}

# Tails that one item, or a few, carry.
rare_item_rows <- function() {
  picks <- function(n, judges, leaders) {
    counts <- c(leaders, stats::rmultinom(1, judges - sum(leaders), rep(1, n - length(leaders))))
    judge_rows(picks_table(counts), 1, "spearman", "recursion", c(log_tail_of_picks(counts), 0))
  }
  queries <- function(count, length, universe, depths, p = 0.9) {
    lists <- queries_sharing(count, length, depths)
    test <- function(asked) {
      wtest_lists(lists$x, lists$y, wr_rbo(p), universe, block = TRUE, distribution = asked)
    }
    total <- sum(rbo_scores(length, p)[unlist(depths)])
    label <- sprintf("%d queries of %d, %d items shared", count, length, length(unlist(depths)))
    truth <- log_tail_of_queries(total, count, length, universe, p)
    rows_for(label, "rbo", "recursion", test, c(truth, 0))
  }
  tops <- function(n, places, w) {
    pair_rows(
      sprintf("shared places %s, w = %s", toString(places), w), pairs_sharing(n, places),
      wr_geometric(w), "closed form", c(log_tail_of_geometric(n, places, w), 0)
    )
  }
  rbind(
    picks(20, 40, 16), picks(20, 40, c(12, 12)), picks(6, 50, 27), picks(35, 70, 14),
    picks(70, 45, c(8, 6)), picks(12, 90, c(30, 20)), picks(25, 60, 40), picks(8, 20, 19),
    queries(50, 20, 1e6, rep(list(10), 10)), queries(50, 20, 1e6, rep(list(5), 9)),
    queries(25, 12, 5e4, list(2, 3:4, 12, 7)), queries(4, 50, 1e8, list(c(3, 30), 8)),
    queries(300, 20, 1e7, rep(list(6), 14)), queries(6, 30, 400, rep(list(c(1, 4, 9)), 5)),
    queries(10, 100, 1e5, rep(list(c(10, 40)), 6), 0.98), queries(40, 20, 2e4, rep(list(2:5), 12)),
    tops(1e6, 3:4, 0.9), tops(1e6, 1, 0.9), tops(4e5, c(2, 6), 0.9), tops(1e5, 1:2, 0.7),
    tops(1e6, c(2, 3), 0.85)
  )
}

z_scores <- function(method, n, levels) {
  z <- replicate(20, {
    depth <- stats::runif(1, 0.2, 0.6) * n * log(min(levels) / 1.5)
    data <- pairs_at(n, levels, method, exp(-depth))
    truth <- upper_tail(data, method, "exact")$log.p
    replicate(10, {
      result <- upper_tail(data, method, "importance")
      (result$log.p - truth) / result$log.p.se
    })
  })
  levels <- paste(levels, collapse = " by ")
  data.frame(method, n, levels, mean = mean(z), sd = stats::sd(z))
}

set.seed(1)
report(
  rbind(for_rows(large_cases(), simulated_rows), edge_rows(), rare_item_rows(), stored_rows()),
  "far-tails"
)
set.seed(2)
report(
  rbind(
    z_scores("kendall", 200, c(200, 200)), z_scores("kendall", 200, c(5, 200)),
    z_scores("kendall", 30, c(4, 4)), z_scores("spearman", 14, c(14, 14)),
    z_scores("spearman", 60, c(4, 4)), z_scores("topdown", 11, c(11, 11)),
    z_scores("topdown", 150, c(3, 3)), z_scores("geometric", 11, c(11, 11)),
    z_scores("weighted_kendall", 150, c(150, 150)), z_scores("ap", 30, c(3, 3)),
    z_scores("vigna", 30, c(3, 3))
  ),
  "standard-errors"
)
