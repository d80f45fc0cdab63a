# wtest() within blocks. Items are ranked and permuted only within their own block, and the estimate
# is a weighted mean of the blocks' coefficients.

sample_name <- function(sample) {
  if (!is.null(sample$name)) return(sample$name)
  within_blocks(paste(sample$labels, collapse = " and "), sample$within)
}

within_blocks <- function(data_name, names) {
  if (length(names) == 0) return(data_name)
  paste(data_name, "within", paste(names, collapse = " and "))
}

# Checks `block.weights` and `resample`. `is_limit` is whether variance = "limit" was asked for.
check_blocking <- function(is_blocked, weights, resample, is_limit = FALSE) {
  is_default <- identical(weights, c("size", "equal")) && identical(resample, c("items", "blocks"))
  if (!is_blocked && is_default) return(no_blocking)
  if (is_blocked && is_limit) {
    abort("`variance` = \"limit\" is not defined within blocks. Leave it out.")
  }
  resample <- check_choice(resample, c("items", "blocks"), "resample")
  if (!is_blocked && (resample == "blocks" || !identical(weights, c("size", "equal")))) {
    abort(
      "%s needs blocks: give `block`, or y ~ x | block.",
      if (resample == "blocks") "`resample` = \"blocks\"" else "`block.weights`"
    )
  }
  list(weights = check_choice(weights, c("size", "equal"), "block.weights"), resample = resample)
}

no_blocking <- list(weights = "size", resample = "items")

# `weighting` is "size" or "equal".
test_blocks <- function(method, sample, weighting, engine) {
  test <- run_blocks(method, sample, weighting, engine)
  labels <- levels(sample$block)
  blocks <- data.frame(block = factor(labels, labels), n = test$sizes)
  result <- blocks_result(
    test, blocks, test$weights, method, engine, sample_name(sample), advice_on_blocks(sample)
  )
  result$details$data <- kept_items(sample)
  result[c("n.dropped", "top")] <- list(sample$dropped, shown_top(sample$top))
  if (!test$is_symmetric) result$reference <- sample$labels[1]
  result
}

# The blocks' coefficients and the test of their mean, with the blocks' `sizes` and `weights`.
run_blocks <- function(method, data, weighting, engine) {
  sizes <- tabulate(data$block, nlevels(data$block))
  weights <- block_weights(sizes, weighting)
  scored <- block_scores(method, sizes)
  test <- cpp_test_blocks(
    scored$scores, scored$kinds, sizes, weights, data$x, data$y, data$top == "largest", engine
  )
  if (!all(is.nan(test$estimates))) warn_small_blocks(method, sizes, scored)
  is_symmetric <- all(unlist(lapply(scored$scores, `[[`, "symmetric")))
  c(test, list(sizes = sizes, weights = weights, is_symmetric = is_symmetric))
}

# The weighted mean over the blocks that have a coefficient.
mean_of_blocks <- function(estimates, weights) {
  is_used <- !is.na(estimates)
  if (any(is_used)) stats::weighted.mean(estimates[is_used], weights[is_used]) else NA_real_
}

# Builds the result from the C++ `test` of these `blocks`, a data frame of `block` and `n`.
blocks_result <- function(test, blocks, weights, method, engine, data_name, advice = NULL) {
  is_used <- !is.nan(test$estimates)
  if (!any(is_used)) {
    warn(
      "No block has a coefficient, as each has too few complete items or a constant variable,
      so the estimate and the p-value are NA.%s",
      paste(c("", advice), collapse = " ")
    )
  }
  p <- if (any(is_used)) engine_p_values(test$p) else no_p_values(engine$distribution)
  estimate <- stats::setNames(mean_of_blocks(test$estimates, weights), method$symbol)
  z <- standardised(test)
  result <- new_result(
    paste(test_title(method), "within blocks"), estimate, if (is.na(z)) estimate else c(z = z), p,
    engine$alternative, data_name, sum(blocks$n[is_used]), 0, NULL,
    details = list(kind = "blocks", method = method, weights = weights),
    null_value = stats::setNames(test$chance, method$symbol)
  )
  result$z <- z
  with_blocks(result, blocks, test$estimates)
}

with_blocks <- function(result, blocks, estimates) {
  is_used <- !is.na(estimates)
  result$blocks <- cbind(blocks, estimate = replace(estimates, !is_used, NA))
  result$n.blocks <- sum(is_used)
  result$n.blocks.dropped <- sum(!is_used)
  result
}

# Warns of blocks that are too small for the statistic's cut. A block of one item gets no warning,
# as no statistic could use it. `scored` is from block_scores().
warn_small_blocks <- function(method, sizes, scored) {
  small <- sizes[sizes >= 2 & lengths(scored$scores)[scored$kinds] == 0]
  if (length(small) == 0) return(invisible())
  warn(
    "%s of the %s blocks %s left out as too small for this statistic. For the largest of those: %s",
    show_count(length(small)), show_count(length(sizes)), if (length(small) == 1) "is" else "are",
    tryCatch(scores_for(method, max(small)), wtest_too_few = conditionMessage),
    class = "wtest_small_blocks"
  )
}

describe_blocks <- function(x) {
  if (is.null(x[["n.blocks"]])) return(NULL)
  c(
    paste0(
      "blocks: ", show_count(x$n.blocks),
      if (isTRUE(x[["n.blocks.dropped"]] > 0)) {
        sprintf(", and %s left out for having no coefficient", show_count(x$n.blocks.dropped))
      }
    ),
    switch(x[["resample"]] %||% "none",
      items = "resampled: items, with the blocks taken as fixed",
      blocks = "resampled: whole blocks, as a sample of others"
    )
  )
}

kind_blocks <- function(result) {
  has_queries <- !is.null(result$details[["queries"]])
  new_kind(
    plot_blocks, tables = list(blocks = least_first(result$blocks)), titles = title_of_blocks,
    items = if (has_queries) query_items else paired_items,
    keeps = if (has_queries) "queries" else "data", advice = run_again
  )
}

title_of_blocks <- "the blocks, from the lowest estimate"
