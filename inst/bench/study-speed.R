# The time and memory of weights, covariates and averaged leaderboards, on two threads.

source(file.path("inst", "bench", "common.R"))
options(wranktest.progress = FALSE)
set.seed(1)

measure <- function(task, ours, peer = NULL, theirs = NULL, times = 5) {
  megabytes <- peak_megabytes(ours)
  own <- median_seconds(ours, times)
  other <- if (is.null(theirs)) NA_real_ else median_seconds(theirs, min(times, 3))
  data.frame(
    task = task, seconds = own, megabytes = megabytes, peer = c(peer, "")[1], peer_seconds = other,
    ratio = other / own
  )
}

with_covariates <- function(n) {
  z <- normal_columns(n, 5)
  x <- rowSums(z) + simulated(n)
  y <- z[, 1]^2 + simulated(n)
  measure(
    sprintf("%s items and 5 covariates", show_count(n)),
    function() wtest(x, y, "spearman", covariates = z), times = 3
  )
}

with_weights <- function(method) {
  x <- simulated(1e6)
  y <- x + simulated(1e6)
  w <- stats::rexp(1e6)
  ours <- function() wcor(x, y, method, weights = w)
  theirs <- function() wdm::wdm(x, y, method, weights = w)
  stopifnot(abs(ours() - theirs()) < 1e-5)
  measure(sprintf("weighted %s, a million pairs", method), ours, "wdm", theirs)
}

matrix_with_covariates <- function() {
  x <- normal_columns(1000, 100)
  z <- normal_columns(1000, 3)
  measure(
    "a matrix of 100 columns, 1,000 items and 3 covariates",
    function() wtest_matrix(x, method = "spearman", covariates = z)
  )
}

# The plain bootstrap gives only the draws, from which a user would still have to find the ranks.
averaged_leaderboard <- function() {
  rows <- expand.grid(system = 1:15, prompt = 1:2000)
  quality <- simulated(15)[rows$system]
  human <- quality + 5 * simulated(30000)
  metrics <- quality + normal_columns(15, 20)[rows$system, ] / 2 + 5 * normal_columns(30000, 20)
  plain <- function() {
    values <- cbind(human, metrics)
    by_prompt <- split(seq_len(30000), rows$prompt)
    replicate(2000, {
      drawn <- unlist(by_prompt[sample.int(2000, replace = TRUE)], use.names = FALSE)
      means <- rowsum(values[drawn, ], rows$system[drawn]) / 2000
      stats::cor(means[, 1], means[, -1], method = "spearman")
    })
  }
  ours <- function() {
    wtest_leaderboard(human, metrics, "spearman", average.by = rows$system, cluster = rows$prompt)
  }
  measure("20 metrics, 15 systems and 2,000 prompts", ours, "plain R bootstrap", plain, times = 3)
}

timings <- rbind(
  do.call(rbind, lapply(c(25000, 1e5, 4e5), in_own_process(with_covariates))),
  in_own_process(matrix_with_covariates)(),
  do.call(rbind, lapply(c("spearman", "kendall"), in_own_process(with_weights))),
  in_own_process(averaged_leaderboard)()
)
report(timings, "study-speed")
