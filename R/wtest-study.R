# wtest() with clusters, weights or covariates.

# Whether the exact and simulated tests of independence hold. Items that are means over the same
# clusters are still exchangeable.
has_null_distribution <- function(study) {
  !any(c("cluster", "weights", "covariates") %in% names(study))
}

# The estimate, and the test of independence if there is one.
test_study <- function(panel, sample, weighting, alternative) {
  method <- panel$method
  found <- study_coefficients(panel, weighting)
  if (is.na(found$estimate)) warn_no_study_estimate(panel, sample) else warn_unfit_blocks(panel)
  warn_about_fits(c(found$x_fit, found$y_fit), sample$labels)
  symbol <- function(value) stats::setNames(value, method$symbol)
  is_t <- !is_resampled(sample$study)
  kept <- sample$study[names(sample$study) %in% c("weights", "covariates", "model", "interactions")]
  result <- new_result(
    paste0(test_title(method), if (!is.null(sample$block)) " within blocks"),
    symbol(found$estimate), if (is_t) c(t = found$statistic) else c(z = NA_real_),
    study_p_values(found, sample$study, alternative), alternative, sample_name(sample), found$n,
    sample$dropped, shown_top(sample$top),
    details = list(
      kind = "study", method = method, data = c(kept_items(sample), list(study = kept)),
      weights = panel_block_weights(panel, weighting), labels = sample$labels
    ),
    null_value = symbol(found$chance), z = NA_real_
  )
  if (is_t) result$df <- found$df
  if (!all(unlist(lapply(panel$scores, `[[`, "symmetric")))) result$reference <- sample$labels[1]
  if (is.null(sample$block)) return(result)
  blocks <- data.frame(block = factor(panel$labels, panel$labels), n = panel$sizes)
  with_blocks(result, blocks, panel$estimates[, 1])
}

warn_no_study_estimate <- function(panel, sample) {
  constant <- sample$shown[is_constant_column(panel)]
  warn(
    "%s, so the estimate and the p-value are NA.",
    if (length(constant) > 0) {
      sprintf("`%s` is constant among the complete items", constant[1])
    } else if (!is.null(sample$block)) {
      "No block has a coefficient, as each has too few complete items or a constant variable"
    } else if (!is.null(panel$models)) {
      "The scores of a variable are constant once `covariates` are allowed for"
    } else {
      "With these scores and ties, the coefficient is undefined"
    }
  )
}

warn_unfit_blocks <- function(panel) {
  warn_small_blocks(panel$method, panel$sizes, panel)
  has_scores <- lengths(panel$scores)[panel$kinds] > 0
  count <- if (!is.null(panel$models)) sum(lengths(panel$models) == 0 & has_scores) else 0
  if (count == 0) return(invisible())
  warn(
    "%s of the %s blocks %s left out as too small for `covariates`, which are fitted in each.",
    show_count(count), show_count(length(has_scores)), if (count == 1) "is" else "are",
    class = "wtest_small_blocks"
  )
}

kind_study <- function(result) {
  if (!is.null(result[["blocks"]])) return(kind_blocks(result))
  new_kind(plot_study, items = paired_items, keeps = "data", advice = run_again)
}

# As cpp_item_table(), for the `data` that a result keeps.
study_item_table <- function(data, method, threads) {
  sides <- oriented_sides(data, data$top)
  cpp_study_items(bare_panel(sides$x, sides$y, data$block, method, study = data$study), threads)
}
