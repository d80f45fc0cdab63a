# Rank-biased overlap and the overlap test, as defined. A list here is an R list of tie groups.

plain_presence <- function(list, depth, ties) {
  last <- rep(cumsum(lengths(list)), lengths(list))
  first <- last - rep(lengths(list), lengths(list)) + 1
  share <- pmin(pmax((depth - first + 1) / (last - first + 1), 0), 1)
  stats::setNames(if (ties == "w") as.double(depth >= first) else share, unlist(list))
}

plain_rbo <- function(x, y, p, ties = "a") {
  if (length(unlist(x)) > length(unlist(y))) return(plain_rbo(y, x, p, ties))
  s <- length(unlist(x))
  l <- length(unlist(y))
  shared <- intersect(unlist(x), unlist(y))
  total <- c(estimate = 0, least = 0, most = 0)
  for (d in seq_len(l)) {
    short <- plain_presence(x, d, ties)
    long <- plain_presence(y, d, ties)
    overlap <- sum(short[shared] * long[shared])
    divisor <- switch(ties,
      a = d, b = sqrt((if (d > s) d else sum(short^2)) * sum(long^2)),
      w = ((if (d > s) d else sum(short)) + sum(long)) / 2
    )
    if (d == s) last <- overlap / divisor
    own <- long[!names(long) %in% shared]
    unseen <- if (d > s) c((d - s) * last * mean(own[own > 0]), 0, sum(own[1:(d - s)])) else 0
    total <- total + (overlap + unseen) / divisor * p^d
  }
  count <- length(shared)
  later <- l + seq_len(s - count)
  rest <- c(
    (count + (l - s) * last) / l * p^(l + 1) / (1 - p), count * (-log(1 - p) - sum(p^(1:l) / 1:l)),
    p^(l + s - count + 1) / (1 - p) + sum((2 * later - l - s + count) * p^later / later)
  )
  (1 - p) / p * (total + rest)
}

in_groups <- function(items, sizes) unname(split(as.character(items), rep(seq_along(sizes), sizes)))

random_list <- function(length, universe, tied = 0.4) {
  in_groups(sample(universe, length), tabulate(cumsum(c(1, stats::runif(length - 1) > tied))))
}

# Every way to fill `length` places, from the items 1 to `listed` and others that are all alike,
# which show as negative numbers. `chance` is that of each row in a universe of n.
all_draws <- function(length, listed, n) {
  draws <- as.matrix(expand.grid(rep(list(0:listed), length)))
  draws <- draws[apply(draws, 1, function(row) !anyDuplicated(row[row > 0])), , drop = FALSE]
  others <- rowSums(draws == 0)
  falling <- function(from, count) prod(from - seq_len(count) + 1)
  chance <- vapply(others, falling, 0, from = n - listed) / falling(n, length)
  draws[draws == 0] <- -col(draws)[draws == 0]
  list(
    rows = lapply(which(chance > 0), function(k) unname(draws[k, ])), chance = chance[chance > 0]
  )
}

plain_overlaps <- function(x, y, depth, n) {
  top <- function(list, d) unlist(list[cumsum(lengths(list)) <= d])
  rows <- vapply(seq_len(depth), function(d) {
    a <- length(top(x, d))
    b <- length(top(y, d))
    overlap <- length(intersect(top(x, d), top(y, d)))
    c(overlap, a * b / n, sum(stats::dhyper(overlap:min(a, b), a, n - a, b)))
  }, numeric(3))
  list(overlap = rows[1, ], expected = rows[2, ], p.value = rows[3, ])
}
