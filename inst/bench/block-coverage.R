# The coverage of 95% intervals over simulated normal blocks. The blocks' correlations lie evenly
# within `spread` of `rho`: the same in every sample if they are fixed, and drawn afresh if whole
# blocks are resampled. `width` is the mean width over 3.92 standard deviations of the estimate.
# Over whole blocks, `rejects` is how often a 5% test rejects a mean of 0: its size if `rho` is 0,
# and otherwise its power.

source(file.path("inst", "bench", "rankers.R"))
samples <- 300

designs <- utils::read.table(header = TRUE, text = "
     n blocks  rho spread resample
    30      3  0.5    0   items
    10     10  0.8    0   items
   100     10  0.1    0   items
   100     30  0.1    0   items
    20     40  0.5    0.4 items
     4     50  0.5    0   items
    20      5  0.5    0.3 blocks
   100     10  0.1    0.1 blocks
   100     30  0.1    0   blocks
    20     40  0.5    0.4 blocks
    50      3  0      0.4 blocks
    50      5  0      0.4 blocks
    50     10  0      0.4 blocks
    20     40  0      0.6 blocks
    50     10  0.25   0.4 blocks
")

block_coverage <- function(method, n, blocks, rho, spread, resample) {
  statistic <- if (method == "geometric(0.5)") wr_geometric(0.5) else method
  draw <- function(times) {
    places <- if (resample == "items") stats::ppoints(blocks) else stats::runif(blocks * times)
    r <- rep(rho + spread * (2 * places - 1), each = n)
    x <- stats::rnorm(n * blocks * times)
    list(x = x, y = r * x + sqrt(1 - r^2) * stats::rnorm(length(x)))
  }
  many <- draw(1000)
  means <- colMeans(matrix(coefficients_of(many$x, many$y, n, statistic), blocks))
  found <- seeded_runs(samples, function() {
    data <- draw(1)
    test <- watched(quick_test(
      data$x, data$y, statistic, block = gl(blocks, n), resample = resample, conf.int = TRUE,
      nboot = 199
    ))
    c(test$value$conf.int, test$warned, test$value$p.value <= 0.05)
  })
  data.frame(
    judge_intervals(found, mean(means)), warned = mean(found[3, ]),
    width = mean(found[2, ] - found[1, ]) / (3.92 * stats::sd(means)),
    rejects = if (resample == "blocks") mean(found[4, ]) else NA
  )
}

methods <- data.frame(method = c("kendall", "topdown", "geometric", "geometric(0.5)", "vigna"))
report(for_cases(merge(methods, designs), block_coverage), "block-coverage")
