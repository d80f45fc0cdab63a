# Tables of tests against Hmisc::rcorr(), on simulated data and two threads, and the level of the
# p-values on independent columns. With --timings or --levels it runs only that.

source(file.path("inst", "bench", "common.R"))
options(wranktest.threads = 2)

rcorr <- function(x) Hmisc::rcorr(x, type = "spearman")

# `ours` is a function of the data.
time_case <- function(case, x, ours, has_peer = FALSE, times = 3) {
  peer_seconds <- if (has_peer) median_seconds(function() rcorr(x), times) else NA_real_
  first <- NULL
  megabytes <- peak_megabytes(function() first <<- seconds(ours(x)))
  taken <- if (times == 1) first else median_seconds(function() ours(x), times)
  data.frame(case, peer_seconds, seconds = taken, ratio = peer_seconds / taken, megabytes)
}

timings <- function() {
  tests <- function(x) wtest_pairwise(x, "spearman")
  kendall <- function(x) wtest_pairwise(x, "kendall")
  holes <- with_holes(normal_columns(100, 500))
  likert <- matrix(sample(5, 56 * 6, TRUE, c(1, 2, 3, 3, 1)), 56)
  wide <- normal_columns(200, 20000)
  wide[, 1:200] <- wide[, 1:200] + simulated(200)
  rbind(
    time_case("100 by 500, 5% NA", holes, tests, TRUE),
    time_case("the same rounded to 0.1", round(holes, 1), tests, TRUE),
    time_case("60 by 500 counts, 50 related", sparse_counts(60, 500, 50), tests, TRUE),
    time_case("56 by 6 Likert items, Kendall", likert, kendall),
    time_case("mtcars, Kendall", datasets::mtcars, kendall),
    time_case("mtcars, top-down", datasets::mtcars, wtest_pairwise),
    time_case(
      "200 by 20,000, 200 columns related, max.p = 0.05", wide,
      function(x) wtest_pairwise(x, "spearman", max.p = 0.05), times = 1
    )
  )
}

# Under independence the tests of two different pairs are all but independent, even if they share a
# column, so the standard error is the binomial one.
level_case <- function(data, make, method, tables) {
  has_peer <- method == "spearman"
  ours <- theirs <- NULL
  for (k in seq_len(tables)) {
    x <- make()
    ours <- c(ours, wtest_pairwise(x, method)$p.value)
    if (has_peer) theirs <- c(theirs, rcorr(x)$P[upper.tri(diag(ncol(x)))])
  }
  level <- c(0.05, 1e-3, 1e-4)
  over_level <- function(p) vapply(level, function(at) mean(p <= at, na.rm = TRUE) / at, 0)
  data.frame(
    data, method, tests = length(ours), level, ours = over_level(ours),
    se = sqrt((1 - level) / level / length(ours)), rcorr = if (has_peer) over_level(theirs) else NA
  )
}

all_levels <- function() {
  counts <- function() sparse_counts(60, 500)
  rounded <- function() round(with_holes(normal_columns(100, 500)), 1)
  rbind(
    level_case("60 by 500 counts", counts, "spearman", 4),
    level_case("60 by 500 counts", counts, "topdown", 1),
    level_case("100 by 500, rounded, 5% NA", rounded, "spearman", 4),
    level_case("100 by 500, rounded, 5% NA", rounded, "kendall", 2)
  )
}

set.seed(1)
if (!"--levels" %in% commandArgs()) report(timings(), "matrices")
set.seed(2)
if (!"--timings" %in% commandArgs()) report(all_levels(), "matrix-levels")
