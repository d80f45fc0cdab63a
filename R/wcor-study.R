# wcor() with weights or covariates.

correlate_study <- function(sample, method, use, threads) {
  if (!has_columns(sample$x)) {
    if (anyNA(sample$x) || anyNA(sample$y)) return(NA_real_)
    return(correlate_study_vectors(sample, method, use, threads))
  }
  result <- no_coefficients(sample$x, sample$y %||% sample$x)
  check_study_size(length(result) / if (is.null(sample$y)) 2 else 1, sample)
  is_mirrored <- is.null(sample$y) && can_swap(method, sample)
  is_wanted <- !is_mirrored | row(result) <= col(result)
  if (use != "pairwise.complete.obs") {
    is_complete <- function(side) missing_counts(list(x = side, parts = "x")) == 0
    is_wanted <- is_wanted & outer(is_complete(sample$x), is_complete(sample$y %||% sample$x))
  }
  cells <- unname(which(is_wanted, arr.ind = TRUE))
  if (nrow(cells) == 0) return(result)
  found <- study_pairs(cells[, 1], cells[, 2], sample, method, threads)
  if (anyNA(found$estimate[found$n >= 2])) warn_constant()
  result[cells] <- found$estimate
  if (is_mirrored) result[cells[, 2:1, drop = FALSE]] <- found$estimate
  result
}

correlate_study_vectors <- function(sample, method, use, threads) {
  n <- length(sample$x)
  scores <- score_source(method, if (use == "complete.obs") n else n + sample$dropped)(n)
  sides <- oriented_sides(sample, sample$top)
  panel <- bare_panel(
    sides$x, sides$y, NULL, method, list(list(scores), 1L), study = sample$study
  )
  found <- study_coefficients(with_estimates(panel, threads), "size")
  warn_about_fits(c(found$x_fit, found$y_fit), sample$labels)
  if (is.na(found$estimate) && !is.null(scores)) warn_constant()
  found$estimate
}

# A coefficient has no place to count the rows that lack a weight or a covariate.
report_unknown_study <- function(study, use) {
  if (is.null(study$unknown)) return(invisible())
  if (use == "all.obs") {
    abort("`weights` or `covariates` have missing values, which use = \"all.obs\" does not allow.")
  }
  if (use != "everything") return(invisible())
  inform(
    "Rows that are dropped for missing `weights` or `covariates`: %s.", show_count(study$unknown),
    class = "wtest_dropped"
  )
}
