# The reach of the exact engines: the time and memory of one p-value on two threads.

source(file.path("inst", "bench", "common.R"))

case <- function(statistic, n, target, method, levels_x = Inf, levels_y = Inf) {
  set.seed(1)
  x <- simulated(n, levels_x)
  y <- simulated(n, levels_y)
  wranktest:::clear_cache()
  time <- NA
  memory <- peak_megabytes(function() {
    time <<- seconds(wtest(x, y, method, distribution = "exact", threads = 2))
  })
  distinct <- function(levels) if (is.finite(levels)) levels else "all"
  data.frame(
    statistic, n, values_x = distinct(levels_x), values_y = distinct(levels_y),
    seconds = time, target, megabytes = round(memory)
  )
}

random_matrix <- function(n) wr_scores(outer(1:n, 1:n) + matrix(stats::runif(n^2), n))

report(name = "exact", rbind(
  case("top-down", 14, 1, "topdown"),
  case("top-down", 16, 30, "topdown"),
  case("normal", 14, 1, "normal"),
  case("geometric", 14, 1, "geometric"),
  case("Blest", 14, 1, "blest"),
  case("Blest", 16, 30, "blest"),
  case("score matrix", 14, 1, random_matrix(14)),
  case("score matrix", 16, 30, random_matrix(16)),
  case("Spearman", 22, 30, "spearman"),
  case("Spearman", 20, 30, "spearman", 19, 19),
  case("Spearman", 20, 30, "spearman", 12, 15),
  case("T_s, m = 10", 49, 1, wr_weighted_spearman(m = 10)),
  case("T_s, m = 10", 99, 10, wr_weighted_spearman(m = 10)),
  case("T_t, m = 5", 49, 2, wr_weighted_topdown(m = 5)),
  case("Kendall", 1000, 1, "kendall"),
  case("Kendall", 1000, 1, "kendall", 7),
  case("Kendall", 2000, 10, "kendall"),
  case("Kendall", 2000, 10, "kendall", Inf, 2),
  case("tau_w, m = 1000", 2000, 10, wr_weighted_kendall(m = 1000)),
  case("tau_w, m = 500", 1000, 1, wr_weighted_kendall(m = 500), 7),
  case("tau_w, m = 200", 1000, 1, wr_weighted_kendall(m = 200), Inf, 7),
  case("tau_w, m = 400", 2000, 10, wr_weighted_kendall(m = 400), Inf, 7),
  case("tau_w, m = 900", 1000, 1, wr_weighted_kendall(m = 900), Inf, 7),
  case("tau_w, m = 1900", 2000, 10, wr_weighted_kendall(m = 1900), Inf, 7),
  case("Kendall", 14, 10, "kendall", 13, 13),
  case("top-down", 14, 10, "topdown", 13, 13),
  case("Kendall", 150, 10, "kendall", 3, 3),
  case("top-down", 150, 10, "topdown", 3, 3),
  case("Kendall", 40, 10, "kendall", 5, 5),
  case("Spearman", 40, 10, "spearman", 5, 5),
  case("top-down", 40, 10, "topdown", 5, 5)
))
