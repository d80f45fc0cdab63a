# How far the default p-value is from the truth, wherever "auto" picks an approximation. The truth
# is a simulation, so the error of a tail of 1e-4 is itself uncertain by about `noise`.

source(file.path("inst", "bench", "common.R"))

tails <- c(0.05, 0.01, 1e-3, 1e-4)

tie_sizes <- function(ties, n) {
  levels <- switch(ties, none = return(NULL), light = n / 2, heavy = 5)
  as.vector(table(sample(levels, n, replace = TRUE, prob = seq_len(levels) + 2)))
}

# wtest_null() would keep every replicate, so this counts them as wtest() does.
simulated_tails <- function(null, values, nsim) {
  internal <- asNamespace("wranktest")
  design <- internal$new_design(internal$scores_for(null$method, null$n), null)
  values <- values / null$units[["estimate"]]
  engine <- list(distribution = "montecarlo", nsim = nsim, threads = 2)
  internal$cpp_test_values(design, values, engine)$p$p.value / 2
}

case <- function(method, n, ties) {
  settings <- list(n, method, ties_x = tie_sizes(ties, n), ties_y = tie_sizes(ties, n))
  null_by <- function(...) suppressWarnings(do.call(wtest_null, c(settings, list(...))))
  null <- tryCatch(null_by(nsim = 1), wtest_error = function(e) NULL)
  used <- c(null$distribution, NA)[1]
  row <- data.frame(method, n, ties, used, error = NA_real_, normal_error = NA, noise = NA)
  if (!used %in% c("saddlepoint", "asymptotic")) return(row)
  # A million items can be simulated often enough only as a table of counts.
  if (n > 1000 && (ties != "heavy" || method == "weighted_kendall")) return(row)

  nsim <- if (n <= 100) 1e8 else 3e7
  values <- quantile(null_by("montecarlo", nsim = 5e5), c(tails, 1 - tails))
  truth <- simulated_tails(null, values, nsim)
  worst_error <- function(approximation) {
    errors <- wtest_pvalue(approximation, values) / 2 / truth - 1
    errors[which.max(abs(errors))]
  }
  row$error <- worst_error(null)
  row$normal_error <- worst_error(null_by("asymptotic"))
  row$noise <- 1 / sqrt(nsim * min(tails))
  row
}

set.seed(1)
cases <- expand.grid(
  method = built_in_methods, n = c(10, 20, 50, 100, 1000, 1e6),
  ties = c("none", "light", "heavy"), stringsAsFactors = FALSE
)
report(do.call(rbind, .mapply(case, cases, NULL)), "calibration")
