# wtest_lists() over several queries, each of which is a block.

# `queries` is from read_queries().
test_queries <- function(method, queries, engine, labels) {
  sizes <- vapply(queries, `[[`, 0, "size", USE.NAMES = FALSE)
  ranked <- if (reads_lists(method)) {
    lapply(queries, ranked_lists, method)
  } else {
    check_aligned_queries(queries, sizes)
    warn_once(lapply(queries, warn_if_lists_end_early, method))
    aligned_queries(queries, method, sizes)
  }
  weights <- rep(1, length(queries))
  test <- if (anyNA(sizes)) {
    warn(paste(no_universe, "Without it the p-value is NA."), class = "wtest_no_universe")
    estimates <- vapply(
      ranked, function(one) cpp_describe_lists(one$design, one$arrangement)$estimate, 0
    )
    list(
      estimates = unname(estimates), value = NaN, sd = NaN, chance = NA_real_,
      p = no_p_values(engine$distribution)
    )
  } else {
    cpp_test_ranked_blocks(
      lapply(ranked, `[[`, "design"), lapply(ranked, `[[`, "arrangement"), weights, engine
    )
  }
  is_used <- !is.nan(test$estimates)
  if (any(is_used) && !all(is_used)) {
    warn(
      "%s of the %s queries had no coefficient, as a list ties the whole universe. Left out: %s.",
      show_count(sum(!is_used)), show_count(length(queries)), show_labels(names(queries)[!is_used]),
      class = "wtest_dropped"
    )
  }
  blocks <- data.frame(block = factor(names(queries), names(queries)), n = sizes)
  data_name <- sprintf("%s and %s by query", labels[1], labels[2])
  result <- blocks_result(test, blocks, weights, method, engine, data_name)
  if (!ranked[[1]]$design$scores$symmetric) result$reference <- labels[1]
  result$method <- paste(test_title(method), "over queries")
  result$details$queries <- lapply(queries, function(query) shown_lists(query, NULL)$lists)
  result$parameter <- c(queries = sum(is_used))
  result["top"] <- list(top_of_lists(queries[[1]]))
  result
}

# A query counts as a block of as many items as its longer list has. `name` is the argument that
# asked for them to be resampled.
query_panel <- function(result, queries, name) {
  is_used <- !is.na(result$blocks$estimate)
  if (sum(is_used) < 2) abort("`%s` needs at least 2 queries with a coefficient to resample.", name)
  sizes <- vapply(queries, function(query) max(lengths(lapply(query$lists, `[[`, "items")), 2), 0)
  least <- if (reads_lists(result$details$method)) 0 else -1
  panel_of_estimates(result$blocks$estimate[is_used], sizes[is_used], least)
}

check_aligned_queries <- function(queries, sizes) {
  lapply(queries, need_universe)
  if (any(sizes < 2)) abort("`universe` must hold at least 2 items for this statistic.")
  if (sum(sizes) <= 5e7) return(invisible())
  abort(
    "The universes of all the queries can hold at most 50,000,000 items for this statistic, not %s.
    method = \"rbo\" takes any size.",
    show_count(sum(sizes)), class = "wtest_too_large"
  )
}

aligned_queries <- function(queries, method, sizes) {
  scores <- lapply(unique(sizes), scores_for, method = method)
  Map(function(query, kind) {
    ranks <- rank_pairs(aligned_columns(query), c("largest", "largest"), 1)
    list(design = new_design(scores[[kind]], ranks), arrangement = ranks$arrangement)
  }, queries, match(sizes, unique(sizes)))
}
