# A design is all that a null distribution depends on: scores, and the ties of n items. The
# engines work with the "value" of a statistic, which is centred on 0 under independence.

# `ranks` has `n`, and the sizes of the tie groups in `ties_x` and `ties_y` unless there are none.
# Two flags in `unlisted` may say that the last group of x, or of y, is at the infinite bottom.
new_design <- function(scores, ranks) {
  list(
    scores = scores, n = as.double(ranks[["n"]]), ties_x = ranks[["ties_x"]],
    ties_y = ranks[["ties_y"]], unlisted = ranks[["unlisted"]]
  )
}

# The ranks of two lists with these tie groups, in a universe of n items.
list_ranks <- function(n, sizes_x, sizes_y) {
  rest <- n - c(sum(sizes_x), sum(sizes_y))
  ties <- function(sizes) if (sum(sizes > 0) < n) sizes[sizes > 0]
  list(
    n = n, ties_x = ties(c(sizes_x, rest[1])), ties_y = ties(c(sizes_y, rest[2])),
    unlisted = rest > 0
  )
}

untied_design <- function(method, n) new_design(scores_for(method, n), list(n = n))

rank_pairs <- function(pairs, top, threads) {
  cpp_rank_pair(pairs$x, pairs$y, top == "largest", threads)
}

# The name of the `statistic` of a result, and what one unit of the value is worth in it.
statistic_unit <- function(method, design, moments) {
  if (!is.null(method$own)) return(stats::setNames(design$scores$unit, method$own))
  if (is.nan(moments$sd)) {
    stats::setNames(1 / moments$scale, if (moments$offset == 0) method$symbol else "excess")
  } else {
    c(z = 1 / moments$sd)
  }
}

constant_cause <- function(design) {
  is_constant <- c("`x`" = length(design$ties_x) == 1, "`y`" = length(design$ties_y) == 1)
  if (!any(is_constant)) {
    return("With these scores and ties, every pairing gives the same statistic")
  }
  paste(
    paste(names(which(is_constant)), collapse = " and "), if (all(is_constant)) "are" else "is",
    "constant among the complete pairs"
  )
}

tie_sizes <- function(ties, n) ties %||% rep(1, n)
