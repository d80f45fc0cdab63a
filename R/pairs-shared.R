# Columns that are in both `x` and `y`. A column with itself is not a test. If the statistic is
# symmetric, the pair (a, b) and its mirror (b, a) are one test, and count once in the adjustment.

# Numbers the shared columns in `shared_x` and `shared_y`, which are 0 for the others.
with_shared_columns <- function(data, method) {
  matches <- if (!is.null(data$y)) matching_columns(data$x, data$y)
  if (all(is.na(matches))) return(data)
  in_x <- sort(unique(matches))
  data$shared_x <- match(seq_len(ncol(data$x)), in_x, 0L)
  data$shared_y <- match(matches, in_x, 0L)
  data$skips_mirrors <- can_swap(method, data) && !anyDuplicated(matches, incomparables = NA)
  data
}

# Whether a pair has the same test with x and y swapped.
can_swap <- function(method, data) {
  data$largest[1] == data$largest[2] && scores_for(method, most_ranked(data))$symmetric
}

# Whether a result needs no reference. Unlike can_swap(), it accepts a cut past every block.
is_symmetric_for <- function(method, data) {
  isTRUE(block_scores(method, most_ranked(data))$scores[[1]]$symmetric)
}

most_ranked <- function(data) {
  if (!is.null(data$study)) return(max(data$study$counts$sizes, 2))
  if (is.null(data$block)) nrow(data$x) else max(tabulate(data$block), 2)
}

# For each column of y, the column of x with the same values, and the same name if both have one.
matching_columns <- function(x, y) {
  is_named <- !is.null(colnames(x)) && !is.null(colnames(y))
  if (is_named && !any(colnames(y) %in% colnames(x))) return(rep(NA_integer_, ncol(y)))
  key_of <- function(columns) {
    paste(if (is_named) colnames(columns), sprintf("%.12g", column_checksums(columns)))
  }
  matches <- match(key_of(y), key_of(x))
  found <- which(!is.na(matches))
  differences <- by_column_batches(found, nrow(x), function(j) {
    first <- as.matrix(x[, matches[j], drop = FALSE])
    second <- as.matrix(y[, j, drop = FALSE])
    colSums(first != second, na.rm = TRUE) + colSums(is.na(first) != is.na(second))
  })
  replace(matches, found[differences > 0], NA)
}

column_checksums <- function(x) {
  weights <- 2 + sin(seq_len(nrow(x)))
  by_column_batches(seq_len(ncol(x)), nrow(x), function(j) {
    batch <- as.matrix(x[, j, drop = FALSE])
    colSums(replace(batch, !is.finite(batch), 0.5) * weights)
  })
}

is_self <- function(rows, data) {
  if (is.null(data$shared_x)) return(FALSE)
  data$shared_y[rows$y] > 0 & data$shared_x[rows$x] == data$shared_y[rows$y]
}

# The C++ code tests a shared pair one way round, and with_mirrored_rows() copies that to the other.
is_mirror <- function(rows, data) {
  if (!isTRUE(data$skips_mirrors)) return(FALSE)
  data$shared_y[rows$y] > 0 & data$shared_x[rows$x] > data$shared_y[rows$y]
}

with_mirrored_rows <- function(rows, data) {
  first <- data$shared_x[rows$x]
  second <- data$shared_y[rows$y]
  tested <- which(first > 0 & first < second)
  mirrors <- lapply(rows, `[`, tested)
  mirrors$x <- match(second[tested], data$shared_x)
  mirrors$y <- match(first[tested], data$shared_y)
  Map(c, lapply(rows, `[`, !is_mirror(rows, data)), mirrors)
}

# A column with itself keeps its row and its coefficient.
with_self_estimates <- function(rows, data, method, threads) {
  self <- which(is_self(rows, data))
  if (length(self) == 0) return(rows)
  data$x <- data$x[, rows$x[self], drop = FALSE]
  rows$estimate[self] <- diagonal_entries(data, method, threads)$estimate
  rows
}

# The entries of a matrix of tests for each column with itself.
diagonal_entries <- function(data, method, threads) {
  entries <- if (is_study(data$study) || !is.null(data$study$average.by)) {
    diagonal_in_study(data, method, threads)
  } else if (is.null(data$block)) {
    diagonal_in_batches(data, method, threads)
  } else {
    diagonal_in_blocks(data, method)
  }
  p <- ifelse(is.na(entries[, 1]), NA_real_, 0)
  list(
    estimate = entries[, 1], p.value = p, p.adjusted = p, n = as.integer(entries[, 2]),
    conf.low = entries[, 1], conf.high = entries[, 1]
  )
}

diagonal_in_batches <- function(data, method, threads) {
  do.call(rbind, lapply(in_batches(seq_len(ncol(data$x)), 8), function(j) {
    batch <- as.matrix(data$x[, j, drop = FALSE])
    estimates <- correlate_columns(
      batch, NULL, method, data$largest, "pairwise.complete.obs", threads, function() NULL
    )
    cbind(diag(estimates), colSums(!is.na(batch)))
  }))
}
