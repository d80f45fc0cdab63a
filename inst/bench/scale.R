# How time and memory grow with the data, on two threads.

source(file.path("inst", "bench", "common.R"))

set.seed(1)
x <- simulated(1e7)
y <- x + simulated(1e7)
tied <- list(x = round(x, 3), y = round(y, 1))

row <- function(method) {
  coefficient <- function(n) {
    u <- x[seq_len(n)]
    v <- y[seq_len(n)]
    function() wcor(u, v, method)
  }
  slowest_test <- function(n) {
    max(vapply(list(list(x = x, y = y), tied), function(data) {
      u <- data$x[seq_len(n)]
      v <- data$y[seq_len(n)]
      median_seconds(function() wtest(u, v, method), 1)
    }, 0))
  }
  million <- median_seconds(coefficient(1e6))
  data.frame(
    method, coefficient_1e6 = million,
    growth_to_1e7 = median_seconds(coefficient(1e7), 3) / million,
    bytes_a_pair = peak_megabytes(coefficient(1e7)) / 10,
    test_to_1e4 = max(vapply(c(10, 14, 20, 30, 50, 100, 300, 1000, 3000, 1e4), slowest_test, 0)),
    test_1e6 = slowest_test(1e6)
  )
}

report(do.call(rbind, lapply(built_in_methods, row)), "scale")

# A test also keeps the ranks, and its own copy of the data.
test_memory <- function(method) {
  data.frame(method, bytes_a_pair = peak_megabytes(function() wtest(x, y, method)) / 10)
}
report(rbind(test_memory("spearman"), test_memory("topdown")), "test-memory")

simulation <- function(nsim) {
  test <- function() wtest(x[1:20], y[1:20], distribution = "montecarlo", nsim = nsim)
  data.frame(nsim, megabytes = round(peak_megabytes(test), 1))
}
report(rbind(simulation(1e5), simulation(1e8)), "simulation")
