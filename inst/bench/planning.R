# wtest_sample_size() for intervals, checked by calling wtest() on fresh samples of the size found.

source(file.path("inst", "bench", "common.R"))
options(wranktest.progress = FALSE)
set.seed(1)

checked <- function(model, method, width = NULL, null.value = NULL) {
  is_width <- !is.null(width)
  time <- seconds(plan <- wtest_sample_size(
    if (!is_width) 0.8, model, method, width = width, null.value = null.value
  ))
  outcomes <- replicate(if (is_width) 300 else 1000, {
    pairs <- rpairs(plan$n, model)
    result <- suppressWarnings(wtest(
      pairs$x, pairs$y, method, if (is_width) "two.sided" else "greater",
      distribution = "montecarlo", nsim = 1, conf.int = TRUE, null.value = null.value
    ))
    if (is_width) diff(result$conf.int) else result$p.value <= 0.05
  })
  data.frame(
    model = format(model), method,
    goal = if (is_width) "width" else paste("power over", null.value),
    target = c(width, 0.8)[1], n = plan$n, reached = mean(outcomes), seconds = time
  )
}

rows <- rbind(
  checked(wm_normal(kendall = 0.3), "kendall", 0.2), checked(wm_normal(0.5), "spearman", 0.2),
  checked(wm_normal(0.5), "topdown", 0.2), checked(wm_normal(0.5), "topdown", 0.1),
  checked(wm_normal(0.9), "topdown", 0.3), checked(wm_mardia(0.5), "both_ends", 0.4),
  checked(wm_gumbel(0.8), "weighted_spearman", 0.3), checked(wm_normal(0.7), "ap", 0.15),
  checked(wm_normal(0.7), "vigna", 0.2),
  checked(wm_normal(spearman = 0.8), "spearman", null.value = 0.7),
  checked(wm_normal(kendall = 0.5), "kendall", null.value = 0.3),
  checked(wm_normal(0.9), "topdown", null.value = 0.7)
)
report(rows, "planning")
