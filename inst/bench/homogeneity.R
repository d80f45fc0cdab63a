# wtest_homogeneity() on simulated groups. The last group has the stated error, and the others are
# always a little off, by as much as makes them agree equally well at its size. `size` is how often
# a 5% test rejects, and `quiet` the same among the calls that did not warn. `power` is with 0.6 of
# the others' error. For speed this takes 199 permutations.

source(file.path("inst", "bench", "rankers.R"))

designs <- utils::read.table(header = TRUE, text = "
  sizes           error  level levels samples
  30+30           normal   0.5    Inf     800
  30+30           lapses   0.3    Inf     800
  30+30           normal   0.2    Inf     800
  200+40          sloped   0.5    Inf     800
  300+30          normal   0.5    Inf     800
  300+30          sloped   0.5    Inf     800
  100+100         lapses   0.3    Inf     800
  100+50          graded   0.5    Inf     800
  40+100+200      normal   0.4      5     800
  30+30+30+30+30  normal   0.5    Inf     800
  1000+100        lapses   0.3    Inf     600
  80+40           sloped   0.5    Inf     800
  120+40          sloped   0.5    Inf     800
  200+40          lapses   0.3    Inf     800
  750+150         sloped   0.5    Inf     800
  50+50           heavy    0.3    Inf     800
  90+45           skewed   0.4    Inf     800
  60+60           fading   0.4    Inf     800
  20+40+60        heavy    0.3    Inf     800
")

group_rates <- function(method, sizes, error, level, levels, samples) {
  sizes <- as.integer(strsplit(sizes, "+", fixed = TRUE)[[1]])
  last <- sizes[length(sizes)]
  matched <- level
  if (error != "normal") {
    matched <- level_for("normal", mean_coefficient(error, level, last, method), last, method)
  }
  group <- factor(rep(seq_along(sizes), sizes))
  run <- function(others) {
    x <- stats::rnorm(length(group))
    y <- ifelse(group == length(sizes), errors[[error]](x, level), errors$normal(x, others))
    test <- watched(
      wtest_homogeneity(coarse(x, levels), y, group, method, nboot = 199, threads = 1)
    )
    c(test$value$p.value <= 0.05, test$warned)
  }
  equal <- seeded_runs(samples, function() run(matched))
  data.frame(
    size = mean(equal[1, ]), warned = mean(equal[2, ]), quiet = mean(equal[1, !equal[2, ]]),
    power = mean(seeded_runs(200, function() run(0.6 * matched))[1, ])
  )
}

methods <- data.frame(method = c("spearman", "kendall", "topdown", "geometric", "ap"))
report(for_cases(merge(methods, designs), group_rates), "homogeneity")
