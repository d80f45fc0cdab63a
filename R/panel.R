# A panel is one or more references and rankers of the same items, in one block or many. The
# estimate for a pair of them is the weighted mean of its coefficients in the blocks. Intervals,
# comparisons and leaderboards all resample a panel, in C++ (see src/analysis/panel.h). A unit is
# what is resampled: an item, a whole block or a cluster. The list holds:
#   x, y           matrices of the references and the rankers, with the largest values as the top.
#                  The rows go by block, and within one from the top of the first reference.
#   references,    the column of x and of y in each pair
#   rankers
#   sizes, labels  of the blocks
#   scores, kinds  the scores for each distinct size, and each block's index into them
#   estimates      a row for each block and a column for each pair
#   shares         the blocks' weights, which sum to 1. It is 0 where any pair has no coefficient.
#   is_whole       whether a block is resampled as one unit, and not item by item
#   range          the least and the most that an estimate can be
# Clusters, weights and covariates add what R/panel-study.R lists.
# A table of counts adds its `moments` and `outside_largest`; see R/result-interval-table.R.

# Resampling the items of a smaller block understates its variance. So such blocks are resampled
# whole, if there are at least 5 of them.
least_resampled <- 9

# `x` and `y` are complete, and `block` is a factor or NULL. `blocking` is from check_blocking().
# `scored` is as from block_scores(), where the method's own scores will not do.
new_panel <- function(x, y, block, method, blocking, threads, scored = NULL,
                      references = rep(1L, ncol(y)), rankers = seq_len(ncol(y)), study = NULL) {
  x <- cbind(x)
  rows <- panel_order(x, y, block, study)
  study <- study_rows(study, rows)
  panel <- bare_panel(
    x[rows, , drop = FALSE], y[rows, , drop = FALSE], block, method, scored, references, rankers,
    study
  )
  panel <- with_estimates(panel, threads)
  weights <- panel_block_weights(panel, blocking$weights) * stats::complete.cases(panel$estimates)
  if (blocking$resample == "blocks" && sum(weights > 0) == 1) abort_one_block()
  panel$shares <- if (any(weights > 0)) weights / sum(weights) else weights
  is_small <- panel$sizes < least_resampled & weights > 0
  panel$is_whole <- blocking$resample == "blocks" | (is_small & sum(is_small) >= 5)
  panel$range <- estimate_range(panel$scores, unique(panel$sizes), panel$estimates)
  with_study_units(panel, study)
}

# What estimates need, but not yet resampling. The rows of a block may be in any order.
bare_panel <- function(x, y, block, method, scored = NULL, references = 1L, rankers = 1L,
                       study = NULL) {
  sizes <- if (is.null(block)) nrow(x) else tabulate(block, nlevels(block))
  panel <- list(
    x = x, y = y, references = references, rankers = rankers, sizes = sizes, labels = levels(block),
    method = method
  )
  panel[c("scores", "kinds")] <- scored %||% if (is.null(block)) {
    list(list(scores_for(method, sizes)), 1L)
  } else {
    block_scores(method, sizes)
  }
  if (is.null(study)) panel else with_weights_and_models(panel, study)
}

with_estimates <- function(panel, threads) {
  if (isTRUE(panel$is_study)) return(c(panel, cpp_study_coefficients(panel, threads)))
  c(panel, list(estimates = cpp_panel_estimates(panel, threads)))
}

# A statistic that is scaled by perfect agreement may pass -1 at perfect disagreement, and with ties
# or unusual scores any may pass its ends.
estimate_range <- function(scores, sizes, estimates) {
  least <- unlist(Map(function(own, n) {
    if (!isTRUE(own$scaling %in% c("agreement", "magnitude"))) return(own[["least"]])
    c(-1, cpp_describe(new_design(own, list(n = n)), rev(seq_len(n)) - 1L)$estimate)
  }, scores, sizes))
  ends <- range(least %||% -1, 1, estimates, na.rm = TRUE)
  ifelse(abs(abs(ends) - 1) < 1e-9, sign(ends), ends) + 0
}

# For whole blocks that are known only by their `estimates`, and have equal weights.
panel_of_estimates <- function(estimates, sizes, least) {
  count <- length(estimates)
  list(
    references = 1L, rankers = 1L, sizes = as.integer(sizes), estimates = matrix(estimates),
    shares = rep(1 / count, count), is_whole = rep(TRUE, count),
    range = range(least, 1, estimates)
  )
}

# The panel with only these of its pairs.
with_pairs <- function(panel, pairs) {
  references <- unique(panel$references[pairs])
  rankers <- unique(panel$rankers[pairs])
  panel$x <- panel$x[, references, drop = FALSE]
  panel$y <- panel$y[, rankers, drop = FALSE]
  if (!is.null(panel$averaged)) {
    rows <- panel$averaged$columns
    panel$averaged$columns <- list(
      x = rows$x[, references, drop = FALSE], y = rows$y[, rankers, drop = FALSE]
    )
  }
  panel$references <- match(panel$references[pairs], references)
  panel$rankers <- match(panel$rankers[pairs], rankers)
  panel$estimates <- panel$estimates[, pairs, drop = FALSE]
  panel
}

# The panel with only this block.
with_block <- function(panel, b) {
  rows <- block_rows(panel, b)
  panel$x <- panel$x[rows, , drop = FALSE]
  panel$y <- panel$y[rows, , drop = FALSE]
  panel$estimates <- panel$estimates[b, , drop = FALSE]
  by_block <- c("sizes", "labels", "kinds", "is_whole")
  panel[by_block] <- lapply(panel[by_block], `[`, b)
  replace(panel, "shares", 1)
}

# The panel of a sample whose x is the reference. `labels` name its rankers.
sample_panel <- function(sample, method, blocking, threads, labels = NULL, scored = NULL) {
  sides <- oriented_sides(sample, sample$top, labels)
  study <- if (is_study(sample$study)) sample$study
  if (!is.null(study$averaged)) {
    study$averaged$columns <- oriented_sides(study$averaged$columns, sample$top)
  }
  new_panel(sides$x, sides$y, sample$block, method, blocking, threads, scored, study = study)
}

# The matrices `x` of the reference and `y` of the rankers, with the largest values as the top.
oriented_sides <- function(parts, top, labels = NULL) {
  rankers <- cbind(parts$y, parts$z)
  dimnames(rankers) <- list(NULL, labels)
  is_small <- top == "smallest"
  list(
    x = negated_columns(cbind(parts$x), is_small[1]), y = negated_columns(rankers, is_small[-1])
  )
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

# Sorts the rows by block and the first reference. Its ties are broken by the other references, and
# then by the rankers in order of their agreement with it, and by the study's variables. So a seeded
# result depends on neither the order of the rows nor that of the rankers.
panel_order <- function(x, y, block, study) {
  falling <- function(columns, which) lapply(which, function(j) -columns[, j])
  keys <- c(if (!is.null(block)) list(as.integer(block)), falling(x, 1))
  if (anyDuplicated(x[, 1])) {
    agreement <- if (ncol(y) > 1) colSums(apply(y, 2, rank) * rank(x[, 1])) else 1
    keys <- c(keys, falling(x, seq_len(ncol(x))[-1]), falling(y, order(agreement)))
    keys <- c(keys, rev(unname(study_variables(study))))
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
  if (length(used) == 0) return(rep(NA_real_, length(panel$rankers)))
  colSums(panel$shares[used] * panel$estimates[used, , drop = FALSE])
}

block_rows <- function(panel, b) sum(panel$sizes[seq_len(b - 1)]) + seq_len(panel$sizes[b])

# The `ranks` and the `design` of a pair in block b.
ranked_block <- function(panel, b, pair) {
  rows <- block_rows(panel, b)
  columns <- list(x = panel$x[rows, panel$references[pair]], y = panel$y[rows, panel$rankers[pair]])
  ranks <- rank_pairs(columns, c("largest", "largest"), 1)
  list(ranks = ranks, design = new_design(panel$scores[[panel$kinds[b]]], ranks))
}

# Those of the block with the most weight.
main_scores <- function(panel) panel$scores[[panel$kinds[which.max(panel$shares)]]]

# The effective number of blocks if all are resampled whole, and otherwise Inf.
whole_count <- function(panel) {
  if (all(panel$is_whole[used_blocks(panel)])) max(effective_count(panel$shares), 2) else Inf
}

# The same for any units that may be too few for a normal interval: whole blocks, clusters or
# weighted items.
unit_count <- function(panel) min(whole_count(panel), panel$unit_count)

# Kish's effective sample size: as many equal weights as would give a mean the same variance.
effective_count <- function(weights) {
  if (isTRUE(any(weights != 0))) sum(weights)^2 / sum(weights^2) else 0
}

# The fields of a result that count its blocks, if it has any.
block_counts <- function(panel, blocking) {
  if (is.null(panel$labels)) return(NULL)
  list(
    n.blocks = sum(panel$shares > 0), n.blocks.dropped = sum(panel$shares == 0),
    resample = blocking$resample
  )
}
