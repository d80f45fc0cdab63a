# wtest_leaderboard() on simulated rankers that are all equally good. Half have the stated error and
# half are always a little off. `ruled_out` is the chance that any is ruled out as the best, and
# `quiet` the same among the calls that did not warn. `power` is the share of them that are ruled
# out when one more ranker has half their error. `coverage` is that of the first ranker's interval.
# For speed this takes 199 resamples.

source(file.path("inst", "bench", "rankers.R"))

designs <- utils::read.table(header = TRUE, text = "
     n blocks resample rankers error  level levels samples
    30      1 items          8 normal   0.5    Inf     500
    30      1 items         50 normal   0.5    Inf     250
    30      1 items          8 normal   0.2    Inf     500
    30      1 items         50 normal   0.2    Inf     250
    30      1 items          8 normal   0.8    Inf     500
    30      1 items         50 normal   0.8    Inf     250
   100      1 items          8 normal   0.2    Inf     500
   100      1 items          8 normal   0.8    Inf     500
    30      1 items          8 lapses   0.3    Inf     500
   100      1 items          8 normal   0.5      5     500
   100      1 items          8 sloped   0.5    Inf     500
   100      1 items          8 lapses   0.3    Inf     500
   100      1 items          8 lapses   0.1    Inf     500
   100      1 items         50 lapses   0.2    Inf     250
   300      1 items         50 normal   0.5    Inf     200
  1000      1 items          8 lapses   0.3    Inf     250
    20      5 items          8 normal   0.5    Inf     250
    20      8 blocks         8 normal   0.5    Inf     400
    10     30 blocks        50 normal   0.5    Inf     200
")

board_rates <- function(method, n, blocks, resample, rankers, error, level, levels, samples) {
  target <- mean_coefficient(error, level, n, method, levels)
  matched <- if (error == "normal") level else level_for("normal", target, n, method, levels)
  run <- function(has_winner) {
    x <- stats::rnorm(n * blocks)
    y <- replicate(rankers / 2, cbind(errors[[error]](x, level), errors$normal(x, matched)))
    y <- cbind(matrix(y, length(x)), if (has_winner) errors$normal(x, matched / 2))
    colnames(y) <- seq_len(ncol(y))
    found <- watched(wtest_leaderboard(
      coarse(x, levels), y, method, block = if (blocks > 1) gl(blocks, n), resample = resample,
      nboot = 199, threads = 1
    ))
    board <- found$value[match(seq_len(rankers), found$value$ranker), ]
    if (has_winner) return(mean(board$rank.low > 1))
    covers <- board$conf.low[1] <= target && target <= board$conf.high[1]
    c(any(board$rank.low > 1), found$warned, covers)
  }
  equal <- seeded_runs(samples, function() run(FALSE))
  data.frame(
    ruled_out = mean(equal[1, ]), warned = mean(equal[2, ]), quiet = mean(equal[1, !equal[2, ]]),
    power = mean(seeded_runs(40, function() run(TRUE))), coverage = mean(equal[3, ])
  )
}

methods <- data.frame(method = c("spearman", "kendall", "topdown", "geometric"))
report(for_cases(merge(methods, designs), board_rates), "leaderboard")
