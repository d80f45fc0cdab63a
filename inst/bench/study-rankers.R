# Leaderboards with clusters, sampling weights and averages. Five simulated rankers are equally
# good, and a sixth is worse. `error` is how often any of the five is ruled out as the best, and
# `power` how often the sixth is. `ignored` is that error if the clusters or the weights are left
# out.

source(file.path("inst", "bench", "study-designs.R"))

noise <- c(1, 1, 1, 1, 1, 2)

# Each gives a reference `x`, its rankers `y`, and the arguments that describe the study.
designs <- list(
  "clusters of 2 to 8" = function(count) with_clusters(count, "2 to 8"),
  "clusters of skewed sizes" = function(count) with_clusters(count, "skewed"),
  # Items on which the first ranker errs in sign are rarely sampled.
  "weighted items" = function(count) {
    x <- stats::rnorm(4 * count)
    y <- x + normal_columns(4 * count, 6) * rep(noise, each = 4 * count)
    w <- ifelse(x * y[, 1] < 0, 5, 1)
    rows <- sample(which(stats::runif(4 * count) * w < 1), count)
    list(x = x[rows], y = y[rows, ], weights = w[rows])
  },
  # The 15 systems, and the bias of the metrics for each, are the same in every sample.
  "prompts of 15 systems" = function(count) {
    rows <- expand.grid(system = 1:15, prompt = seq_len(count))
    quality <- stats::qnorm(1:15 / 16)[rows$system]
    difficulty <- stats::rnorm(count)[rows$prompt]
    shared <- quality + difficulty + 2 * stats::rnorm(15 * count)
    bias <- outer(sin(2 * rows$system), noise / 2)
    list(
      x = shared + stats::rnorm(15 * count), y = shared + bias + 2 * normal_columns(15 * count, 6),
      average.by = rows$system, cluster = rows$prompt
    )
  }
)

with_clusters <- function(count, sizes) {
  id <- rep(seq_len(count), cluster_sizes[[sizes]](count))
  shared <- function(columns) {
    normal_columns(count, columns)[id, ] + normal_columns(length(id), columns)
  }
  x <- as.vector(shared(1))
  list(x = x, y = x + shared(6) * rep(noise, each = length(id)), cluster = id)
}

cases <- data.frame(
  design = rep(names(designs), c(3, 3, 2, 3)),
  count = c(20, 50, 200, 20, 50, 200, 100, 400, 20, 100, 1000)
)
cases <- merge(cases, data.frame(method = c("spearman", "topdown")), sort = FALSE)
report(for_cases(cases, function(design, count, method) {
  board <- function(study) {
    found <- watched(do.call(
      wtest_leaderboard, c(study, method = method, nboot = 199, threads = 1)
    ))
    found$value[order(found$value$ranker), ]
  }
  runs <- seeded_runs(400, function() {
    study <- designs[[design]](count)
    own <- board(study)
    plain <- board(study[setdiff(names(study), c("cluster", "weights"))])
    c(
      error = any(own$rank.low[1:5] > 1), power = own$rank.low[6] > 1,
      ignored = any(plain$rank.low[1:5] > 1), ignored_power = plain$rank.low[6] > 1,
      low = own$conf.low[2], high = own$conf.high[2],
      mean = mean(own$estimate[2:5])
    )
  })
  data.frame(
    t(rowMeans(runs[1:4, ])), judge_intervals(runs[c("low", "high"), ], mean(runs["mean", ]))
  )
}), "study-rankers")
