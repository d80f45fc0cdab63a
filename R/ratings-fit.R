# The least-squares fit of one score for each item; see src/analysis/consensus.h.

# The `estimate` and its level by `chance`, and the `consensus` with its `df`. The items that a
# chain of judges links make one of the `groups`, which are numbered from the largest.
fit_ratings <- function(ratings) {
  fit <- cpp_consensus(ratings)
  firsts <- unique(fit$groups)
  groups <- match(fit$groups, firsts[order(-tabulate(match(fit$groups, firsts)))])
  df <- as.double(ratings$n - length(firsts))
  residual_df <- sum(ratings$sizes - 1) - df
  lack <- why_no_concordance(ratings, residual_df)
  if (!is.null(lack)) warn("%s, so the estimate and the p-value are NA.", lack)
  if (length(firsts) > 1) warn_unlinked(ratings$labels, groups)
  squares <- sum(ratings$scores^2)
  # Complete ratings need only one iteration, which leaves less rounding error.
  digits <- if (is_complete(ratings)) 12 else 10
  list(
    estimate = if (is.null(lack)) fit$explained else NA_real_,
    chance = if (is_complete(ratings)) 1 / length(ratings$sizes) else fit$chance,
    consensus = without_rounding_error(fit$scores, sqrt(squares / sum(ratings$sizes)), digits),
    residual_variance = (1 - fit$explained) * squares / residual_df, groups = groups, df = df,
    iterations = fit$iterations
  )
}

why_no_concordance <- function(ratings, residual_df) {
  if (sum(judges_vary(ratings)) >= 2) {
    return(if (residual_df == 0) "The judges share too few items to agree or disagree")
  }
  if (is_complete(ratings)) return("Fewer than 2 columns of `x` vary among the complete rows")
  "Fewer than 2 judges have ratings that vary"
}

warn_unlinked <- function(labels, groups) {
  warn(
    "The judges fall into %s groups that share no item, so the consensus means nothing across them.
    For one, no chain of judges links %s to %s. `$consensus$group` has each item's group.",
    show_count(max(groups)), show_value(labels[match(2, groups)]),
    show_value(labels[match(1, groups)]), class = "wtest_unlinked"
  )
}
