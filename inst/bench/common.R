# What the benchmark scripts share. Each is run from the package's top folder, as in
#   Rscript inst/bench/peers.R
# and prints a table. With --save it also rewrites the stored copy that the vignettes show.

library(wranktest)

built_in_methods <- c(
  "spearman", "kendall", "normal", "blest", "topdown", "geometric", "weighted_spearman",
  "weighted_topdown", "weighted_kendall", "ap", "vigna"
)

# Collecting garbage first can take far longer than a short call.
seconds <- function(code, collects = TRUE) {
  if (collects) invisible(gc())
  start <- Sys.time()
  force(code)
  as.double(Sys.time() - start, units = "secs")
}

# The median over several calls, each with the package's cache emptied.
median_seconds <- function(call, times = 5, collects = TRUE) {
  force(call)
  stats::median(replicate(times, {
    wranktest:::clear_cache()
    seconds(call(), collects)
  }))
}

# The most memory that a call adds to this process, in MB. NA unless the system is Linux.
peak_megabytes <- function(call) {
  force(call)
  is_linux <- file.exists("/proc/self/clear_refs")
  status <- function(field) {
    if (!is_linux) return(NA_real_)
    line <- grep(field, readLines("/proc/self/status"), value = TRUE)
    as.double(gsub("\\D", "", line)) * 1024 / 1e6
  }
  invisible(gc())
  if (is_linux) writeLines("5", "/proc/self/clear_refs")
  before <- status("VmRSS")
  call()
  status("VmHWM") - before
}

# So that f() cannot reuse the memory of an earlier call.
in_own_process <- function(f) function(...) parallel::mccollect(parallel::mcparallel(f(...)))[[1]]

# Cuts values into so many groups of equal size, if that is finite.
in_levels <- function(values, levels) {
  if (is.finite(levels)) ceiling(rank(values) * levels / length(values)) else values
}

simulated <- function(n, levels = Inf) in_levels(stats::rnorm(n), levels)

normal_columns <- function(rows, columns) matrix(simulated(rows * columns), rows)

with_holes <- function(x) replace(x, stats::runif(length(x)) < 0.05, NA)

# Negative binomial with size 0.3, so about 70% zeros. The `related` columns share most of the
# gamma variable that spreads their rates, which leaves their margins as they were.
sparse_counts <- function(rows, columns, related = 0) {
  rates <- matrix(stats::rgamma(rows * columns, 0.3, 0.3), rows)
  rates[, seq_len(related)] <- stats::rgamma(rows, 0.27, 0.3) +
    stats::rgamma(rows * related, 0.03, 0.3)
  means <- stats::rlnorm(columns, -0.125, 0.5)
  matrix(stats::rpois(rows * columns, rates * rep(means, each = rows)), rows)
}

show_count <- function(count) format(count, big.mark = ",", scientific = FALSE)

report <- function(table, name) {
  numbers <- vapply(table, is.double, TRUE)
  table[numbers] <- lapply(table[numbers], signif, 3)
  rownames(table) <- NULL
  old <- options(width = 200)
  on.exit(options(old))
  print(table, row.names = FALSE)
  if ("--save" %in% commandArgs()) {
    utils::write.csv(
      table, file.path("inst", "bench", "results", paste0(name, ".csv")), row.names = FALSE
    )
  }
}
