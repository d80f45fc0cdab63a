# The scores that a statistic gives to ratings, where judges may have rated unlike numbers of items.

with_scores <- function(ratings, method, threads) {
  sizes <- unique(ratings$sizes)
  with_scores_by_rank(ratings, scores_by_size(method, ratings$n, sizes), threads)
}

# `by_rank` is for the distinct sizes, in the order in which they first occur.
with_scores_by_rank <- function(ratings, by_rank, threads) {
  ratings$by_rank <- by_rank
  ratings$kinds <- match(ratings$sizes, unique(ratings$sizes))
  ratings$scores <- cpp_rating_scores(ratings, threads)
  ratings
}

# Each rating's rank among those of its judge, where 1 is the top.
rating_ranks <- function(ratings, threads = 1) {
  centred <- with_scores_by_rank(ratings, lapply(unique(ratings$sizes), cpp_ranks), threads)$scores
  centred + rep.int((ratings$sizes + 1) / 2, ratings$sizes)
}

# The scores for each of the `sizes`, with the standard deviation of those for all n items.
scores_by_size <- function(method, n, sizes) {
  whole <- single_scores(method, n)
  # Either sign gives the same concordance, and this one puts the consensus the right way up.
  sign <- if (whole[1] < whole[n]) -1 else 1
  if (all(sizes == n)) return(list(sign * whole))
  by_size <- tryCatch(
    lapply(sizes, single_scores, method = method),
    wtest_fixed_length = function(e) thinned_scores(whole, sizes)
  )
  spread <- stats::sd(whole)
  lapply(by_size, function(own) {
    varies <- stats::sd(own) > 1e-12 * max(abs(own))
    if (varies) own * (sign * spread / stats::sd(own)) else numeric(length(own))
  })
}

single_scores <- function(method, n) {
  scores <- scores_for(method, n)
  if (scores$form != "linear" || length(scores$a) != 1 || !scores$symmetric) {
    abort(
      "`method` must give every ranking the same scores, as \"topdown\",
      \"spearman\" and wr_scores(a) do; %s does not.",
      format(method)
    )
  }
  scores$a[[1]]
}

# The mean score of each rank among so many of the items, drawn at random. The triangle rule of
# order statistics takes away one item at a time.
thinned_scores <- function(scores, sizes) {
  n <- length(scores)
  if (n^2 - min(sizes)^2 > 1e9) {
    abort(
      "`method` has %s scores, too many to thin out for a judge who rated %s items. Give them as a
      function(i, n).", show_count(n), show_count(min(sizes)), class = "wtest_too_large"
    )
  }
  by_size <- vector("list", length(sizes))
  for (k in n:min(sizes)) {
    by_size[sizes == k] <- list(scores)
    scores <- scores[-k] + diff(scores) * seq_len(k - 1) / k
  }
  by_size
}

# Makes ties of the values that differ only past so many digits, of themselves or of `scale`.
without_rounding_error <- function(values, scale, digits) zapsmall(c(scale, values), digits)[-1]
