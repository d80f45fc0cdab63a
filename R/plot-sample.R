# The plot of a test of normality.

plot_sample <- function(result, ...) {
  sorted <- result$details$sample
  expected <- -expected_normal_scores(length(sorted))
  open_plot(
    list(
      x = expected, y = sorted, xlab = "Expected normal order statistic", ylab = "Sorted sample",
      main = "Normal quantile plot"
    ),
    ...
  )
  graphics::abline(mean(sorted), sum(expected * sorted) / sum(expected^2), col = ink[["accent"]])
  graphics::points(expected, sorted, pch = 16, col = ink[["main"]])
}
