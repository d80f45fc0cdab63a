# How often wtest_leaderboard() rules out a clearly worse ranker as the best. There are 8 simulated
# rankers with normal errors, and `power` is the share of the worst five that are ruled out. For
# speed this takes 499 shuffles.

source(file.path("inst", "bench", "rankers.R"))

correlations <- list(
  close = c(0.98, 0.96, 0.96, rep(0.9, 5)), loose = c(0.85, 0.8, 0.8, rep(0.6, 5))
)

cases <- utils::read.table(header = TRUE, text = "
  method     n design
  spearman  50 close
  spearman  50 loose
  kendall   50 close
  topdown   50 close
  topdown  150 close
  topdown  150 loose
")

board_power <- function(method, n, design) {
  shares <- seeded_runs(400, function() {
    x <- stats::rnorm(n)
    y <- vapply(correlations[[design]], function(r) r * x + sqrt(1 - r^2) * stats::rnorm(n), x)
    colnames(y) <- 1:8
    board <- watched(wtest_leaderboard(x, y, method, nboot = 499, threads = 1))$value
    mean(board$rank.low[board$ranker %in% 4:8] > 1)
  })
  data.frame(power = mean(shares))
}

report(for_cases(cases, board_power), "leaderboard-power")
