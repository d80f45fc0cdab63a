# Tests of many pairs of columns within blocks. Two pairs seldom have the same ties in every block,
# so they cannot share a null distribution, and are tested one by one.

check_blocked_size <- function(pairs, rows) {
  most <- min(2e4, 3e8 %/% rows)
  if (pairs <= most) return(invisible())
  abort(
    "With `block`, a table of %s rows can have at most %s pairs, not %s. Pass some columns at a time
    as `x` and `y`, and adjust the p-values together.",
    show_count(rows), show_count(most), show_count(pairs), class = "wtest_too_large"
  )
}

# The complete rows of column i of x and column j of y, as run_blocks() takes them.
column_pair <- function(data, i, j) {
  x <- as.vector(data$x[, i])
  y <- as.vector((data$y %||% data$x)[, j])
  kept <- !is.na(x) & !is.na(y)
  list(
    x = x[kept], y = y[kept], block = data$block[kept],
    top = ifelse(data$largest, "largest", "smallest")
  )
}

# Returns what test_columns() does, with a row for every pair whatever its p-value.
test_columns_in_blocks <- function(data, method, engine) {
  pairs <- data$only %||% all_pairs(data)
  rows <- list(x = pairs[[1]], y = pairs[[2]])
  is_skipped <- rep_len(is_self(rows, data) | is_mirror(rows, data), length(rows$x))
  own <- engine[setdiff(names(engine), c("pairs", "cut"))]
  own$budget <- min(max(half_budget / engine$pairs, least_share), 1.5e9)
  tests <- with_progress_bar(length(rows$x), patience = 1, function(k) {
    test_pair_in_blocks(
      column_pair(data, rows$x[k], rows$y[k]), method, data$blocking, own, is_skipped[k]
    )
  })
  columns <- do.call(Map, c(list(c), tests))
  methods <- c(distribution_names, "bound")
  columns$distribution <- match(columns$distribution, methods)
  list(
    rows = c(rows, columns[names(columns) != "is_unsafe"]), others = 0, bin_width = 1,
    methods = methods, tested = sum(!is.na(columns$p.value)),
    untested = sum(is.na(columns$p.value) & !is_skipped), is_unsafe = any(columns$is_unsafe),
    has_drawn = !all(is.na(columns$log.p.se)), has_screen = FALSE
  )
}

all_pairs <- function(data) {
  count <- ncol(data$y %||% data$x)
  x <- rep(seq_len(ncol(data$x)), each = count)
  y <- rep_len(seq_len(count), length(x))
  kept <- !is.null(data$y) | x < y
  list(x[kept], y[kept])
}

test_pair_in_blocks <- function(pair, method, blocking, engine, is_skipped) {
  test <- if (is_skipped) {
    estimate_blocks(method, pair, blocking$weights)
  } else {
    run_blocks(method, pair, blocking$weights, engine)
  }
  is_used <- !is.nan(test$estimates)
  p <- if (any(is_used) && !is_skipped) test$p else no_p_values(engine$distribution)
  c(
    list(
      n = sum(test$sizes[is_used]), estimate = mean_of_blocks(test$estimates, test$weights),
      statistic = if (is_skipped) NA_real_ else standardised(test),
      chance = if (is_skipped) NA_real_ else test$chance
    ),
    p[c("p.value", "log.p", "mc.se", "distribution", "log.p.se", "p.bound")],
    list(is_rationed = isTRUE(p$is_rationed), is_unsafe = isTRUE(p$is_unsafe))
  )
}

# Like run_blocks(), without a test.
estimate_blocks <- function(method, pair, weighting) {
  panel <- sample_panel(pair, method, list(weights = weighting, resample = "items"), 1)
  list(
    estimates = panel$estimates[, 1], sizes = panel$sizes,
    weights = block_weights(panel$sizes, weighting)
  )
}

# Each column with itself: a row of its coefficient and its number of items.
diagonal_in_blocks <- function(data, method) {
  data$y <- NULL
  t(vapply(seq_len(ncol(data$x)), function(j) {
    found <- estimate_blocks(method, column_pair(data, j, j), data$blocking$weights)
    c(mean_of_blocks(found$estimates, found$weights), sum(found$sizes[!is.nan(found$estimates)]))
  }, c(0, 0)))
}
