# What the benchmark scripts share. Each is run from the package's top folder, as in
#   Rscript inst/bench/peers.R
# and prints a table. With --save it also rewrites the stored copy that the vignettes show.

library(wranktest)

built_in_methods <- c(
  "spearman", "kendall", "normal", "blest", "topdown", "geometric", "weighted_spearman",
  "weighted_topdown", "weighted_kendall", "ap", "vigna"
)

seconds <- function(code) {
  invisible(gc())
  start <- Sys.time()
  force(code)
  as.double(Sys.time() - start, units = "secs")
}

# The median over several calls, each with the package's cache emptied.
median_seconds <- function(call, times = 5) {
  force(call)
  stats::median(replicate(times, {
    wranktest:::clear_cache()
    seconds(call())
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

# Simulated normal data, with `levels` equally likely values if that is finite.
simulated <- function(n, levels = Inf) {
  values <- stats::rnorm(n)
  if (is.finite(levels)) ceiling(rank(values) * levels / n) else values
}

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
