# Tables of real columns, which agree strongly and are full of ties, on two threads. The peer is
# coin's spearman_test() with 10,000 permutations for each pair. It needs coin, psych, ggplot2 and
# survival. Then some long jobs that have no peer.

source(file.path("inst", "bench", "common.R"))
options(wranktest.threads = 2)

peer_seconds <- function(x, y) {
  data <- stats::na.omit(data.frame(x = as.double(x), y = as.double(y)))
  test <- function() coin::spearman_test(y ~ x, data, distribution = coin::approximate(1e4))
  seconds(coin::pvalue(test()), collects = FALSE)
}

# Each pair is timed with the peer and then here, so that both see the same machine.
against_peer <- function(name, data) {
  methods <- c("kendall", "spearman", "topdown")
  pairs <- utils::combn(ncol(data), 2, function(k) {
    x <- data[[k[1]]]
    y <- data[[k[2]]]
    single <- function(method) median_seconds(function() wtest(x, y, method), 3, FALSE)
    c(peer = peer_seconds(x, y), vapply(methods, single, 0))
  })
  peer <- pairs[1, ]
  do.call(rbind, lapply(seq_along(methods), function(k) {
    taken <- median_seconds(function() wtest_matrix(data, method = methods[k]), 3)
    single <- pairs[k + 1, ]
    data.frame(
      data = name, method = methods[k], pairs = length(peer), peer_seconds = sum(peer),
      seconds = taken, ratio = sum(peer) / taken, slowest_pair_ms = 1000 * max(single),
      least_pair_ratio = min(peer / single)
    )
  }))
}

zero_inflated <- function() {
  x <- stats::rbinom(1500, 1, 0.06) * stats::runif(1500)
  data.frame(x, y = x * exp(stats::rnorm(1500, 0, 0.3)))
}

long_jobs <- function() {
  set.seed(2)
  related <- matrix(simulated(1000), 200) + simulated(200)
  block <- rep(1:3, c(1e5, 1e5, 3))
  x <- simulated(length(block))
  y <- simulated(length(block))
  sparse <- Matrix::rsparsematrix(5e4, 150, 0.01, rand.x = stats::runif)
  genes <- paste0("g", 1:2e4)
  shuffled <- sample(genes)
  binary <- matrix(stats::rbinom(8e5, 1, 0.004), 2e4)
  judges <- matrix(simulated(3e4), 6000) + simulated(6000)
  weak <- judges[, 1] / 14 + simulated(6000)
  visits <- survival::nafld2
  visits$part <- ceiling(12 * seq_len(nrow(visits)) / nrow(visits))
  fifteen <- function(method) function() wtest_matrix(psych::bfi[1:15], method = method)
  list(
    "bfi, 15 columns, Vigna" = fifteen("vigna"), "bfi, 15 columns, AP" = fifteen("ap"),
    "bfi, 15 columns, geometric" = fifteen("geometric"),
    "Boston, 14 columns, Vigna" = function() wtest_matrix(MASS::Boston, method = "vigna"),
    "10 related pairs of 200 items, Vigna, min.p = 1e-6" = function() {
      wtest_pairwise(related, "vigna", min.p = 1e-6)
    },
    "blocks of 100,000, 100,000 and 3 items" = function() wtest(x, y, block = block),
    "the same, weakly related" = function() wtest(x, y + x / 50, block = block),
    "sparse 50,000 by 150, 1% filled, Spearman" = function() wtest_pairwise(sparse, "spearman"),
    "overlap of 20,000 items" = function() wtest_overlap(genes, shuffled),
    "binary 20,000 by 40, 0.4% ones" = function() wtest_pairwise(binary),
    "adaptive test of 6,000 related items" = function() wtest_adaptive(judges[, 1], judges[, 2]),
    "the same, related only weakly" = function() wtest_adaptive(judges[, 1], weak),
    "concordance of 6,000 items and 5 related judges" = function() wtest_concordance(judges),
    "nafld2, Kendall in 12 blocks" = function() {
      wtest(id ~ days | part, visits, method = "kendall", top = "largest")
    }
  )
}

set.seed(1)
tables <- list(
  USJudgeRatings = datasets::USJudgeRatings, iris = datasets::iris[1:4], Boston = MASS::Boston,
  bfi = psych::bfi[1:25], diamonds = Filter(is.numeric, ggplot2::diamonds),
  "1,500 simulated items, 94% zero" = zero_inflated()
)
for (warming in 1:3) peer_seconds(1:9, c(2:9, 1))
report(do.call(rbind, Map(against_peer, names(tables), tables)), "real-tables")

taken <- vapply(long_jobs(), median_seconds, 0, times = 3)
report(data.frame(job = names(taken), seconds = taken), "long-jobs")
