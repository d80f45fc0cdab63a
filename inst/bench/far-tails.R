# The default p-value at about 1e-8, 1e-12 and 1e-20, against truths that owe nothing to the
# saddlepoint or to splitting: importance sampling, written here in plain R, with a standard error
# of its own. Cases in which the default is exact are left out.

source(file.path("inst", "bench", "common.R"))

# Pairs the items one by one with the chances in `odds`. Returns the pairings and their log weights.
draw_pairings <- function(odds, count) {
  n <- nrow(odds)
  free <- matrix(1, count, n)
  pairing <- matrix(0L, n, count)
  log_weight <- -lfactorial(n)
  for (i in seq_len(n)) {
    # A column that few of the later rows want must be taken sooner.
    wanted <- odds[i, ] / (colSums(odds[i:n, , drop = FALSE]) - odds[i, ] / 2)
    chances <- free * rep(wanted, each = count)
    running <- chances
    for (j in 2:n) running[, j] <- running[, j - 1] + chances[, j]
    pairing[i, ] <- rowSums(running < stats::runif(count) * running[, n]) + 1L
    chosen <- cbind(seq_len(count), pairing[i, ])
    log_weight <- log_weight + log(running[, n] / chances[chosen])
    free[chosen] <- 0
  }
  list(pairing = pairing, log_weight = log_weight)
}

# The scores of a linear statistic close to this one, for x and y that are sorted from the top.
nearest_scores <- function(method, x, y) {
  n <- length(x)
  lead <- (n + 1) / 2 - seq_len(n)
  cut <- seq_len(n) <= (n + 1) %/% 5
  harmonic <- cumsum(1 / seq_len(n))
  by_weight <- lead / seq_len(n) + harmonic[n] / 2 - harmonic
  scores <- switch(method,
    kendall = outer(lead, lead),
    weighted_kendall = outer(cut * ((sum(cut) + 1) / 2 - seq_len(n)), lead),
    ap = outer(lead, -harmonic),
    vigna = outer(by_weight, lead) + outer(lead, by_weight),
    wtest_scores(n, method)
  )
  scores <- t(apply(apply(scores, 2, stats::ave, x), 1, stats::ave, y))
  scores <- scores - outer(rowMeans(scores), colMeans(scores), "+")
  scores / stats::sd(scores) / sqrt(n)
}

tilted_odds <- function(scores, tilt) {
  odds <- exp(pmax(tilt * scores - apply(tilt * scores, 1, max), -600))
  for (round in 1:200) odds <- t(t(odds / rowSums(odds)) / colSums(odds / rowSums(odds)))
  odds
}

# Raises the tilt until the typical draw is about `depth` deep, and takes that draw as the data.
sampled_case <- function(method, x, y, depth) {
  scores <- nearest_scores(method, x, y)
  draw <- function(tilt, count) {
    draws <- draw_pairings(tilted_odds(scores, tilt), count)
    draws$estimate <- c(wcor(x, matrix(y[draws$pairing], length(y)), method, "largest"))
    draws
  }
  log_tail <- function(draws, value) {
    terms <- exp(draws$log_weight - depth) * (draws$estimate >= value - 1e-12)
    c(log(mean(terms)) + depth, stats::sd(terms) / mean(terms) / sqrt(length(terms)))
  }
  for (tilt in 3 * 1.15^(0:35)) {
    draws <- draw(tilt, 300)
    observed <- order(draws$estimate)[180]
    if (log_tail(draws, draws$estimate[observed])[1] < depth + 1) break
  }
  truth <- log_tail(draw(tilt, 3e4), draws$estimate[observed])
  list(y = y[draws$pairing[, observed]], truth = truth[1], truth_se = truth[2])
}

case <- function(method, n, ties, depth) {
  levels <- c(none = Inf, light = n / 2, heavy = 6)[[ties]]
  x <- sort(simulated(n, levels), decreasing = TRUE)
  y <- sort(simulated(n, levels), decreasing = TRUE)
  if (ties != "none") y <- sort(sample(y, replace = TRUE), decreasing = TRUE)
  data <- sampled_case(method, x, y, log(depth))
  test <- function(...) wtest(x, data$y, method, "greater", "largest", ...)
  time <- seconds(result <- test())
  if (result$distribution == "exact") return(NULL)
  data.frame(
    method, n, ties, used = result$distribution, log10_truth = data$truth / log(10),
    error = result$log.p - data$truth, se = result$log.p.se, truth_se = data$truth_se,
    seconds = time
  )
}

set.seed(1)
cases <- expand.grid(
  method = built_in_methods, ties = c("none", "light", "heavy"), depth = c(1e-8, 1e-12, 1e-20),
  stringsAsFactors = FALSE
)
# Each statistic meets each size once for each pattern of ties, and once at each depth.
turn <- match(cases$ties, unique(cases$ties)) + match(cases$depth, unique(cases$depth))
cases$n <- c(30, 60, 100)[turn %% 3 + 1]
report(do.call(rbind, .mapply(case, cases, NULL)), "far-tails")
