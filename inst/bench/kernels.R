# Matrices of coefficients, and Kendall's tau of long columns, on simulated data and two threads.
# The peers are matrixCorr, which is the fastest and needs R 4.4, and a function that more people
# use. Then the time and memory of Kendall matrices ten times as large.

source(file.path("inst", "bench", "common.R"))
options(wranktest.threads = 2, matrixCorr.threads = 2)

# `calls` are ours, matrixCorr's and the `other` peer's, against which `aim` is the ratio to reach.
# They take turns, so that a slow spell of the machine falls on them all.
against <- function(work, other, calls, aim = NA, times = 3) {
  answers <- lapply(calls, function(call) as.vector(call()))
  for (answer in answers[-1]) stopifnot(max(abs(answer - answers[[1]])) <= 1e-12)
  taken <- apply(replicate(times, vapply(calls, median_seconds, 0, times = 3)), 1, stats::median)
  data.frame(
    work, seconds = taken[1], matrixcorr_ratio = taken[2] / taken[1], other,
    other_ratio = taken[3] / taken[1], aim
  )
}

poisson_columns <- function(rows, columns) matrix(stats::rpois(rows * columns, 3) + 0, rows)

shape_of <- function(x, kind) trimws(paste(show_count(nrow(x)), "by", show_count(ncol(x)), kind))

kendall_matrix <- function(x, aim, kind = "") {
  against(paste("Kendall matrix,", shape_of(x, kind)), "pcaPP", aim = aim, list(
    function() wcor(x, method = "kendall"), function() matrixCorr::kendall_tau(x),
    function() pcaPP::cor.fk(x)
  ))
}

spearman_matrix <- function(x) {
  against(paste("Spearman matrix,", shape_of(x, "")), "cor", list(
    function() wcor(x, method = "spearman"), function() matrixCorr::spearman_rho(x),
    function() stats::cor(x, method = "spearman")
  ))
}

incomplete_matrix <- function(x) {
  against(paste("Spearman matrix,", shape_of(x, "with 5% NA")), "Hmisc", list(
    function() wcor(x, method = "spearman", use = "pairwise.complete.obs"),
    function() matrixCorr::spearman_rho(x, "pairwise"),
    function() Hmisc::rcorr(x, type = "spearman")$r
  ))
}

kendall_pairs <- function(work, x, y, aim = NA) {
  against(work, "pcaPP", aim = aim, times = 7, list(
    function() wcor(x, y, "kendall"), function() matrixCorr::kendall_tau(x, y),
    function() pcaPP::cor.fk(x, y)
  ))
}

large_matrix <- function(x, kind = "") {
  # A fresh process has no freed memory that the call could reuse unseen.
  megabytes <- callr::r(
    function(x, peak) peak(function() wranktest::wcor(x, method = "kendall")),
    list(x, peak_megabytes)
  )
  taken <- median_seconds(function() wcor(x, method = "kendall"), 3)
  data.frame(
    matrix = shape_of(x, kind), seconds = taken,
    ratio = seconds(matrixCorr::kendall_tau(x)) / taken, megabytes,
    result_megabytes = 8 * ncol(x)^2 / 1e6
  )
}

set.seed(1)
x <- simulated(1e6)
y <- x + simulated(1e6)
report(name = "kernels", rbind(
  kendall_matrix(normal_columns(40, 1000), 200),
  kendall_matrix(normal_columns(100, 700), 100),
  kendall_matrix(normal_columns(300, 400), 50),
  kendall_matrix(normal_columns(1000, 250), 40),
  kendall_matrix(poisson_columns(100, 700), 50, "Poisson counts"),
  spearman_matrix(normal_columns(5, 3000)), spearman_matrix(normal_columns(20, 3000)),
  spearman_matrix(normal_columns(200, 5000)), spearman_matrix(normal_columns(1000, 200)),
  spearman_matrix(normal_columns(5000, 1000)), spearman_matrix(normal_columns(1e5, 10)),
  incomplete_matrix(with_holes(normal_columns(100, 500))),
  kendall_pairs("Kendall, a million pairs", x, y, 7),
  kendall_pairs("the same, already sorted", sort(x), sort(y), 1.5),
  kendall_pairs("the same, sorted by x alone", sort(x), y[order(x)])
))
report(name = "kernels-large", rbind(
  large_matrix(normal_columns(40, 10000)), large_matrix(normal_columns(100, 7000)),
  large_matrix(normal_columns(300, 4000)), large_matrix(normal_columns(1000, 2500)),
  large_matrix(poisson_columns(100, 7000), "Poisson counts"),
  large_matrix(normal_columns(400, 1000)), large_matrix(normal_columns(1000, 700)),
  large_matrix(normal_columns(3000, 400)), large_matrix(normal_columns(10000, 250)),
  large_matrix(poisson_columns(1000, 700), "Poisson counts")
))
