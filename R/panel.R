# A panel is a reference ranking and one or more rankers of the same items, in one block or many.
# A ranker's estimate is the weighted mean of its coefficients with the reference in the blocks.
# Intervals within blocks, comparisons and leaderboards all resample a panel, in C++ (see
# src/analysis/panel.h). A unit is what is resampled: an item, or a whole block. The list holds:
#   x, y           the reference, and a matrix of the rankers, with the largest values as the top.
#                  The rows go by block, and within one from the top of x.
#   sizes, labels  of the blocks
#   scores, kinds  the scores for each distinct size, and each block's index into them
#   estimates      a row for each block and a column for each ranker
#   shares         the blocks' weights, which sum to 1. It is 0 where any ranker has no coefficient.
#   is_whole       whether a block is resampled as one unit, and not item by item

# Resampling the items of a smaller block understates its variance. So such blocks are resampled
# whole, if there are at least 5 of them.
least_resampled <- 9

# `x` and `y` are complete, and `block` is a factor or NULL. `blocking` is from check_blocking().
new_panel <- function(x, y, block, method, blocking, threads) {
  sizes <- if (is.null(block)) length(x) else tabulate(block, nlevels(block))
  rows <- panel_order(x, y, block)
  panel <- list(
    x = x[rows], y = y[rows, , drop = FALSE], sizes = sizes, labels = levels(block), method = method
  )
  panel[c("scores", "kinds")] <- if (is.null(block)) {
    list(list(scores_for(method, sizes)), 1L)
  } else {
    block_scores(method, sizes)
  }
  panel$estimates <- cpp_panel_estimates(panel, threads)
  weights <- block_weights(sizes, blocking$weights) * stats::complete.cases(panel$estimates)
  if (blocking$resample == "blocks" && sum(weights > 0) == 1) abort_one_block()
  panel$shares <- weights / max(sum(weights), 1)
  is_small <- sizes < least_resampled & weights > 0
  panel$is_whole <- blocking$resample == "blocks" | (is_small & sum(is_small) >= 5)
  panel
}

# The panel of a sample whose x is the reference. `labels` name its rankers.
sample_panel <- function(sample, method, blocking, threads, labels = NULL) {
  rankers <- cbind(sample$y, sample$z)
  dimnames(rankers) <- list(NULL, labels)
  is_small <- sample$top == "smallest"
  x <- if (is_small[1]) -sample$x else sample$x
  new_panel(x, negated_columns(rankers, is_small[-1]), sample$block, method, blocking, threads)
}

# For the reference and each ranker.
is_constant_column <- function(panel) {
  c(all(panel$x == panel$x[1]), apply(panel$y, 2, function(ranker) all(ranker == ranker[1])))
}

abort_one_block <- function() {
  abort(
    "`resample` = \"blocks\" needs at least 2 blocks with a coefficient, and there is only one.
    Use resample = \"items\"."
  )
}

# Sorts the rows by block and x, and breaks ties by the rankers, taken in order of their agreement
# with x. So a seeded result depends on neither the order of the rows nor that of the rankers.
panel_order <- function(x, y, block) {
  keys <- c(if (!is.null(block)) list(as.integer(block)), list(-x))
  if (anyDuplicated(x)) {
    agreement <- if (ncol(y) > 1) colSums(apply(y, 2, rank) * rank(x)) else 1
    keys <- c(keys, lapply(order(agreement), function(k) -y[, k]))
  }
  do.call(order, keys)
}

# The `scores` for each distinct size, NULL if that is too small, and each block's index in `kinds`.
block_scores <- function(method, sizes) {
  scores <- lapply(unique(sizes), function(n) {
    if (n >= 2) tryCatch(scores_for(method, n), wtest_too_few = function(e) NULL)
  })
  list(scores = scores, kinds = match(sizes, unique(sizes)))
}

block_weights <- function(sizes, weighting) {
  if (weighting == "size") pmax(sizes - 1, 0) else rep(1, length(sizes))
}

used_blocks <- function(panel) which(panel$shares > 0)

panel_size <- function(panel) sum(panel$sizes[used_blocks(panel)])

panel_means <- function(panel) {
  used <- used_blocks(panel)
  if (length(used) == 0) return(rep(NA_real_, ncol(panel$y)))
  colSums(panel$shares[used] * panel$estimates[used, , drop = FALSE])
}

block_rows <- function(panel, b) sum(panel$sizes[seq_len(b - 1)]) + seq_len(panel$sizes[b])

# The `ranks` and the `design` of the reference with ranker k in block b.
ranked_block <- function(panel, b, k) {
  rows <- block_rows(panel, b)
  ranks <- rank_pairs(list(x = panel$x[rows], y = panel$y[rows, k]), c("largest", "largest"), 1)
  list(ranks = ranks, design = new_design(panel$scores[[panel$kinds[b]]], ranks))
}

# Bootstrap estimates, with a row for each ranker and a column for each resample.
panel_draws <- function(panel, nboot, threads) {
  matrix(cpp_panel_bootstrap(panel, new_run(nboot), threads), ncol(panel$y))
}

# The cost of one resample, in items.
resampled_units <- function(panel) {
  used <- used_blocks(panel)
  sum(ifelse(panel$is_whole[used], 0.1, panel$sizes[used] + 10))
}

# Kish's effective sample size: as many equal weights as would give a mean the same variance.
effective_count <- function(weights) if (any(weights != 0)) sum(weights)^2 / sum(weights^2) else 0

# The fields of a result that count its blocks, if it has any.
block_counts <- function(panel, blocking) {
  if (is.null(panel$labels)) return(NULL)
  list(
    n.blocks = sum(panel$shares > 0), n.blocks.dropped = sum(panel$shares == 0),
    resample = blocking$resample
  )
}
