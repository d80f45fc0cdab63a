# Speed and memory against other packages, in one run and on the same data. A peer that is not
# installed is skipped. Vigna's tau needs a Python with SciPy, named by the variable PYTHON.

source(file.path("inst", "bench", "common.R"))

in_r <- function(package, call) {
  if (!requireNamespace(package, quietly = TRUE)) return(NULL)
  list(answer = call(), time = function() seconds(call()), megabytes = peak_megabytes(call))
}

in_scipy <- function(x, y) {
  file <- tempfile()
  on.exit(unlink(file))
  writeBin(c(x, y), file)
  script <- paste(
    "import sys, time, numpy, scipy.stats", "x, y = numpy.fromfile(sys.argv[1]).reshape(2, -1)",
    "start = time.perf_counter()", "tau = scipy.stats.weightedtau(x, y)[0]",
    "print(float(tau), time.perf_counter() - start)",
    sep = "; "
  )
  arguments <- c("-c", shQuote(script), file)
  output <- tryCatch(
    system2(Sys.getenv("PYTHON", "python3"), arguments, stdout = TRUE, stderr = FALSE),
    condition = function(e) NULL
  )
  if (is.null(output)) return(NULL)
  numbers <- scan(text = output, quiet = TRUE)
  list(answer = numbers[1], time = function() numbers[2], megabytes = NA_real_)
}

# `within` is how far the answers may differ. It is NULL if the peer computes something else.
compare <- function(work, peer_name, peer, ours, targets = c(NA, NA), within = 1e-9) {
  if (is.null(peer)) {
    message("Skipped, as it is not installed: ", peer_name)
    return(NULL)
  }
  if (!is.null(within)) stopifnot(max(abs(ours(2) - peer$answer)) <= within)
  # The three take turns, so that a slow spell of the machine falls on them all.
  our_time <- function(threads) median_seconds(function() ours(threads), 1)
  times <- apply(replicate(9, c(peer$time(), our_time(1), our_time(2))), 1, stats::median)
  data.frame(
    work, peer = peer_name, peer_seconds = times[1],
    ratio_1 = times[1] / times[2], target_1 = targets[1],
    ratio_2 = times[1] / times[3], target_2 = targets[2],
    megabytes = round(peak_megabytes(function() ours(2))), peer_megabytes = round(peer$megabytes)
  )
}

set.seed(1)
x <- simulated(1e6)
y <- x + simulated(1e6)
u <- simulated(30)
v <- simulated(30)

coefficient <- function(method) function(threads) wcor(x, y, method, threads = threads)
loop <- function(threads) {
  for (i in 1:5000) result <- wtest(u, v, "spearman", distribution = "asymptotic")
  result$estimate
}
loop_cor_test <- function() {
  for (i in 1:5000) result <- stats::cor.test(u, v, method = "spearman", exact = FALSE)
  result$estimate
}
a <- simulated(100)
b <- simulated(100)
permutations <- function(threads) {
  wtest(a, b, "spearman", "greater", distribution = "montecarlo", nsim = 1e6, threads = threads)
}
with_coin <- function() {
  test <- coin::spearman_test(b ~ a, alternative = "greater", distribution = coin::approximate(1e6))
  as.double(coin::pvalue(test))
}
spearman <- in_r("stats", function() stats::cor(x, y, method = "spearman"))

report(name = "peers", rbind(
  compare(
    "Kendall, n = 1e6", "wdm", in_r("wdm", function() wdm::wdm(x, y, "kendall")),
    coefficient("kendall")
  ),
  compare(
    "Kendall, n = 1e6", "kendallknight",
    in_r("kendallknight", function() kendallknight::kendall_cor(x, y)), coefficient("kendall")
  ),
  compare("Spearman, n = 1e6", "cor", spearman, coefficient("spearman"), c(6, 10)),
  compare("top-down, n = 1e6", "cor (Spearman)", spearman, coefficient("topdown"), c(6, 10), NULL),
  compare("Vigna, n = 1e6", "SciPy", in_scipy(x, y), coefficient("vigna"), c(20, 30)),
  compare(
    "a million permutations of 100 items", "coin", in_r("coin", with_coin),
    function(threads) permutations(threads)$p.value, c(NA, 20), 0.003
  ),
  compare(
    "5000 asymptotic tests, n = 30", "cor.test", in_r("stats", loop_cor_test), loop, c(0.5, 0.5)
  )
))
