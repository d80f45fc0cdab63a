# wtest_leaderboard() by default settings on simulated rankers, beside a plain bootstrap in R that
# ranks each resample and correlates the Savage scores. That is timed on 20 resamples, and scaled.

source(file.path("inst", "bench", "common.R"))

plain_resample <- function(x, y) {
  rows <- sample(length(x), replace = TRUE)
  savage <- cumsum(1 / rev(seq_along(x)))
  scores <- function(values) savage[rank(values[rows], ties.method = "first")]
  stats::cor(scores(x), apply(y, 2, scores))
}

timing <- function(method, items, rankers, nboot) {
  x <- stats::rnorm(items)
  y <- x + matrix(stats::rnorm(items * rankers), items)
  taken <- NULL
  megabytes <- peak_megabytes(function() {
    taken <<- seconds(wtest_leaderboard(x, y, method, nboot = nboot), collects = FALSE)
  })
  plain <- if (method == "topdown") {
    nboot / 20 * seconds(replicate(20, plain_resample(x, y)))
  } else {
    NA
  }
  data.frame(seconds = taken, megabytes, plain_seconds = plain, ratio = plain / taken)
}

cases <- utils::read.table(header = TRUE, text = "
  method     items rankers nboot
  topdown    10000      50  2000
  topdown    10000      50  8000
  topdown   100000      50  2000
  topdown     1000     500  2000
  kendall    10000      50  2000
  geometric  10000      50  2000
")
set.seed(1)
timings <- do.call(rbind, .mapply(in_own_process(timing), cases, NULL))
report(cbind(cases, timings), "leaderboard-speed")
