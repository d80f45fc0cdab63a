# The time and memory of default intervals on simulated normal data, on two threads. Each includes
# the tests of independence. `again` is the time of the same call once their null is in the cache.

source(file.path("inst", "bench", "common.R"))
options(wranktest.progress = FALSE)

timing <- function(method, rows, columns, blocks) {
  values <- normal_columns(rows, columns) + simulated(rows)
  block <- if (blocks > 1) rep_len(seq_len(blocks), rows)
  call <- function() {
    suppressWarnings(if (columns > 2) {
      wtest_matrix(values, method = method, conf.int = TRUE)
    } else {
      wtest(values[, 1], values[, 2], method, conf.int = TRUE, block = block)
    })
  }
  megabytes <- peak_megabytes(call)
  is_quick <- rows < 1e6
  data.frame(
    seconds = median_seconds(call, if (is_quick) 5 else 1),
    again = stats::median(replicate(if (is_quick) 5 else 1, seconds(call()))), megabytes
  )
}

cases <- utils::read.table(header = TRUE, text = "
  method       rows columns blocks
  spearman  1000000       2      1
  kendall   1000000       2      1
  topdown    100000       2      1
  geometric  100000       2      1
  topdown      1000       2      1
  vigna        1000       2      1
  topdown     20000       2    200
  spearman      200      30      1
  kendall       200      30      1
  topdown       200      30      1
")
set.seed(1)
report(cbind(cases, do.call(rbind, .mapply(in_own_process(timing), cases, NULL))), "interval-speed")
