# The table of tests behind wtest_pairwise() and wtest_matrix(), in threads or on workers.

most_rows <- 2.5e7

pair_count <- function(data) {
  if (is.null(data$y)) choose(ncol(data$x), 2) else as.double(ncol(data$x)) * ncol(data$y)
}

# `data` has `x`, `largest` and perhaps `y` and what with_shared_columns() adds. Returns the table's
# `rows`, as a list of columns in which `x` and `y` number the data's columns, and how many tests
# were `rationed` (see R/pairs-budget.R).
test_all_pairs <- function(data, method, engine, adjust, max_p) {
  pairs <- pair_count(data)
  threshold <- max(first_threshold(pairs, adjust, max_p), engine$min_p)
  if (is_study(data$study)) {
    check_study_size(pairs, data)
    threshold <- 1
  } else if (is_tested_singly(data)) {
    check_blocked_size(pairs, data)
    threshold <- 1
  }
  check_table_size(pairs, threshold, adjust)
  # Pairs are tested in tiles of `side` by `side` columns. That size depends only on the data's
  # shape, so that neither threads nor workers change which pairs share a simulated null.
  widest <- max(ncol(data$x), ncol(data$y))
  data$side <- min(max(12, ceiling(widest / 4)), dense_side(nrow(data$x)))
  engine <- c(engine, pairs = pairs, most_rows = most_rows, share = first_share(engine, pairs))
  run <- if (engine$backend == "future") test_in_futures else test_columns

  found <- warn_once(with_table_key(function(key) {
    repeat {
      engine[c("key", "cut")] <- list(key, threshold)
      found <- spend_reserve(run(data, method, engine), data, method, engine)
      needed <- if (threshold < 1) min(needed_threshold(found, adjust, max_p), max_p)
      if (threshold >= max(needed, 0)) return(found)
      threshold <- needed
    }
  }))
  warn_about_table(found, engine, max_p)
  rows <- found$rows
  rows$p.adjusted <- adjusted_among(rows$p.value, found$tested, adjust)
  warn_about_min_p(rows, engine$min_p, max_p)
  if (max_p < 1) rows <- lapply(rows, `[`, which(rows$p.adjusted <= max_p))
  if (isTRUE(data$skips_mirrors)) rows <- with_mirrored_rows(rows, data)
  if (max_p < 1 || isTRUE(data$skips_mirrors)) rows <- lapply(rows, `[`, order(rows$x, rows$y))
  rows$distribution <- found$methods[rows$distribution]
  list(rows = rows, rationed = found$rationed)
}

check_table_size <- function(pairs, threshold, adjust) {
  if (adjust == "hommel" && pairs > 2e5) {
    abort(
      "adjust = \"hommel\" would take too long for %s pairs, past the limit of 200,000.
      Use \"hochberg\", which is close to it.",
      show_count(pairs), class = "wtest_too_large"
    )
  }
  if (pairs * threshold <= most_rows) return(invisible())
  abort(
    "The table would have %s%s rows, past the limit of %s. To keep only the significant pairs, give
    wtest_pairwise() a small `max.p`. For the coefficients alone, use wcor().",
    if (threshold < 1) "about " else "", show_count(round(pairs * threshold)),
    show_count(most_rows), class = "wtest_too_large"
  )
}

# Calls run(key) with the random key that wtest() would draw. R's seed is put back afterwards,
# unless the result says that it `has_drawn` random numbers.
with_table_key <- function(run) {
  seed <- function() get0(".Random.seed", globalenv(), inherits = FALSE)
  before <- seed()
  key <- new_run(1)$key
  after <- seed()
  found <- NULL
  on.exit(if (!isTRUE(found$has_drawn) && identical(seed(), after)) restore_seed(before))
  found <- run(key)
  found
}

test_columns <- function(data, method, engine) {
  if (is_study(data$study)) return(test_study_columns(data, method, engine))
  if (is_tested_singly(data)) return(test_columns_singly(data, method, engine))
  cut_at <- if (is_weighted(method)) {
    function(n) tryCatch(last_weighted(scores_for(method, n)), wtest_error = function(e) n)
  }
  cpp_test_columns(data, score_source(method, nrow(data$x)), cut_at, engine)
}

# Each future gets the columns of a rectangle of whole tiles.
test_in_futures <- function(data, method, engine) {
  cut_up <- function(x) {
    width <- data$side * ceiling(ncol(x) / data$side / 8)
    columns <- in_batches(seq_len(ncol(x)), width)
    lapply(columns, function(j) list(columns = j, values = x[, j, drop = FALSE]))
  }
  x <- cut_up(data$x)
  y <- if (is.null(data$y)) x else cut_up(data$y)
  jobs <- expand.grid(i = seq_along(x), j = seq_along(y))
  # A lone column has no pairs with itself.
  widths <- lengths(lapply(x, `[[`, "columns"))
  is_pair <- jobs$i < jobs$j | jobs$i == jobs$j & widths[jobs$i] > 1
  if (is.null(data$y)) jobs <- jobs[is_pair, ]
  parts <- run_in_futures(Map(function(i, j) {
    part <- c(list(x = x[[i]]$values), data[c("largest", "side")])
    part$shared_x <- data$shared_x[x[[i]]$columns]
    part$shared_y <- data$shared_y[y[[j]]$columns]
    part <- c(part, data[intersect(c("skips_mirrors", "block", "blocking", "study"), names(data))])
    if (!is.null(data$y) || i != j) part$y <- y[[j]]$values
    list("test_columns", list(part, method, engine))
  }, jobs$i, jobs$j))
  for (k in seq_along(parts)) {
    parts[[k]]$rows$x <- x[[jobs$i[k]]]$columns[parts[[k]]$rows$x]
    parts[[k]]$rows$y <- y[[jobs$j[k]]]$columns[parts[[k]]$rows$y]
  }
  join_parts(parts)
}

# One result like that of test_columns() from several.
join_parts <- function(parts) {
  found <- parts[[1]]
  across <- function(name) lapply(parts, `[[`, name)
  if (sum(lengths(lapply(across("rows"), `[[`, "x"))) > most_rows) refuse("too_many_rows")
  rows <- do.call(Map, c(list(c), across("rows")))
  found$rows <- lapply(rows, `[`, order(rows$x, rows$y))
  for (name in c("others", "tested", "untested")) found[[name]] <- Reduce(`+`, across(name))
  for (name in c("is_unsafe", "has_drawn", "has_screen")) found[[name]] <- any(unlist(across(name)))
  found
}

warn_about_table <- function(found, engine, max_p) {
  if (found$has_screen) {
    warn(
      "In some pairs y is missing only below the cut in x, and those rows were dropped.
      If it is a screen, use wtest_truncated()."
    )
  }
  if (found$is_unsafe) warn_unsafe(engine$distribution)
  if (found$untested > 0) {
    warn(
      "%s of the pairs have too few complete rows or a constant column, so they are %s.",
      show_count(found$untested), if (max_p < 1) "left out" else "NA"
    )
  }
}

warn_about_min_p <- function(rows, min_p, max_p) {
  level <- if (max_p < 1) max_p else 0.05
  hidden <- if (min_p > 0) sum(rows$p.value == min_p & rows$p.adjusted > level, na.rm = TRUE) else 0
  if (hidden == 0) return(invisible())
  warn(
    "%s of the p-values stopped at `min.p` = %s, which the adjustment takes above %s, so they cannot
    count as significant. Lower `min.p`.",
    show_count(hidden), format(min_p), format(level), class = "wtest_min_p"
  )
}
