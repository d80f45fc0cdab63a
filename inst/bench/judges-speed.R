# The time and memory of a concordance with missing ratings, on two threads. Needs the packages lme4
# and Skillings.Mack.

source(file.path("inst", "bench", "common.R"))
options(wranktest.progress = FALSE)
set.seed(1)
lectures <- lme4::InstEval

measure <- function(task, ratings, ours, theirs = NULL) {
  megabytes <- peak_megabytes(ours)
  own <- median_seconds(ours, 3)
  other <- if (is.null(theirs)) NA_real_ else median_seconds(theirs, 3)
  data.frame(task, ratings, seconds = own, megabytes, peer_seconds = other, ratio = other / own)
}

of_lectures <- function(task, rows, ...) {
  test <- function() wtest_concordance(y ~ d | s, rows, incomplete = "keep", ...)
  measure(task, nrow(rows), test)
}

# The same lecturers, with each student so many times over.
with_copies <- function(times) {
  rows <- lectures[rep(seq_len(nrow(lectures)), times), ]
  rows$s <- paste(rows$s, rep(seq_len(times), each = nrow(lectures)))
  of_lectures(sprintf("InstEval %d times over, with intervals", times), rows, conf.int = TRUE)
}

beside_peer <- function() {
  x <- replace(normal_columns(100, 200), sample.int(2e4, 1e4), NA)
  measure(
    "100 items by 200 judges, 1,000 permutations", sum(!is.na(x)),
    function() wtest_concordance(x, "spearman", incomplete = "keep", nsim = 1000),
    function() utils::capture.output(Skillings.Mack::Ski.Mack(x, simulate.p.value = TRUE, B = 1000))
  )
}

timings <- rbind(
  in_own_process(of_lectures)("InstEval", lectures),
  in_own_process(of_lectures)("InstEval, with intervals", lectures, conf.int = TRUE),
  in_own_process(with_copies)(4), in_own_process(beside_peer)()
)
report(timings, "judges-speed")
