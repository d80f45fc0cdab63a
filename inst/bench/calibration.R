# How far the default p-value is from the truth, wherever "auto" picks an approximation. The truth
# is a simulation, so the error of a tail of 1e-4 is itself uncertain by about `noise`.

source(file.path("inst", "bench", "common.R"))

tails <- c(0.05, 0.01, 1e-3, 1e-4)

tie_sizes <- function(ties, n) {
  levels <- switch(ties, none = return(NULL), light = n / 2, heavy = 5)
  as.vector(table(sample(levels, n, replace = TRUE, prob = seq_len(levels) + 2)))
}

case <- function(method, n, ties) {
  settings <- list(n, method, ties_x = tie_sizes(ties, n), ties_y = tie_sizes(ties, n))
  null <- tryCatch(do.call(wtest_null, c(settings, nsim = 1)), wtest_error = function(e) NULL)
  row <- data.frame(
    method, n, ties, used = c(null$distribution, NA)[1], error = NA_real_, normal_error = NA_real_,
    noise = NA_real_
  )
  if (!row$used %in% c("saddlepoint", "asymptotic")) return(row)
  # A million items can be simulated often enough only as a table of counts.
  if (n > 1000 && (ties != "heavy" || method == "weighted_kendall")) return(row)
  nsim <- if (n <= 100) 1e7 else 5e6

  truth <- do.call(wtest_null, c(settings, distribution = "montecarlo", nsim = nsim))
  worst_error <- function(approximation) {
    errors <- mapply(function(probs, side) {
      values <- quantile(truth, probs)
      wtest_pvalue(approximation, values, side) / wtest_pvalue(truth, values, side) - 1
    }, list(tails, 1 - tails), c("less", "greater"))
    errors[which.max(abs(errors))]
  }
  row$error <- worst_error(null)
  row$normal_error <- worst_error(
    suppressWarnings(do.call(wtest_null, c(settings, distribution = "asymptotic")))
  )
  row$noise <- 1 / sqrt(nsim * min(tails))
  row
}

set.seed(1)
cases <- expand.grid(
  method = built_in_methods, n = c(10, 20, 50, 100, 1000, 1e6),
  ties = c("none", "light", "heavy"), stringsAsFactors = FALSE
)
report(do.call(rbind, .mapply(case, cases, NULL)), "calibration")
