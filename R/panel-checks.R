# Data on which a test of rankers or of groups may not hold its level. Each check returns a caveat,
# as those of R/result-interval-checks.R do.

# `shuffled` is from shuffle_rankers(). If even the largest of the shuffles is not significant, no
# data like these could be.
comparison_caveat <- function(panel, shuffled, asked) {
  level <- 2 * stats::pnorm(-limit_deviate(asked))
  largest <- shuffled$largest
  if (allowed_draws(level, length(largest)) == 0) return(few_resamples)
  if (!is.null(panel$averaged)) {
    return(caveat_if(largest[1] == 0, "no resample changes any difference"))
  }
  if (largest[1] == 0) return("the rankers agree wherever the statistic looks")
  caveat_if(
    critical_draw(largest, level) * (1 + 1e-9) >= largest[1],
    sprintf(
      "the rankers differ in too few %s for any difference to be significant",
      if (is_clustered(panel)) "clusters" else "items or blocks"
    )
  )
}

# `found` has the groups' own intervals.
groups_caveat <- function(panel, found) {
  b <- which(!is.na(found$caveat))[1]
  if (is.na(b)) return(unlike_sizes_caveat(panel))
  own <- sprintf("in the group %s, %s", show_value(panel$labels[b]), found$caveat[b])
  first_caveat(unlike_sizes_caveat(panel), own)
}

# The permutations take the shape of their distribution from the largest group. That misleads if a
# small group errs in another way and has few items in the places that the statistic weighs. The
# limits are from inst/bench/homogeneity.R.
unlike_sizes_caveat <- function(panel) {
  smallest <- which.min(panel$sizes)
  n <- panel$sizes[smallest]
  if (!panel$method$depends_on_top || max(panel$sizes) < 3 * n) return(NA_character_)
  is_well_known <- n >= 150 && effective_ranks(panel$scores[[panel$kinds[smallest]]], n) >= 20
  caveat_if(!is_well_known || max(panel$sizes) >= 8 * n, sprintf(
    "the group %s is so small beside the largest that the test holds only if they err alike. %s",
    show_value(panel$labels[smallest]), "Use Spearman's or Kendall's statistic"
  ))
}

warn_test_size <- function(caveat, what = "The test and its interval") {
  warn_coverage(caveat, paste(what, "may not hold their level"), "wtest_size")
}

# Warns of blocks that are too small, and of those that some rankers cost the others.
warn_about_lost_blocks <- function(panel) {
  warn_small_blocks(panel$method, panel$sizes, panel)
  lacks <- is.na(panel$estimates) & rowSums(!is.na(panel$estimates)) > 0
  if (!any(lacks)) return(invisible())
  is_lost <- rowSums(lacks) > 0
  warn(
    "%s of the %s blocks %s left out for all the rankers, as %s had no coefficient there: %s.",
    show_count(sum(is_lost)), show_count(nrow(lacks)), if (sum(is_lost) == 1) "is" else "are",
    show_list(show_name(colnames(panel$y)[colSums(lacks) > 0])), show_labels(panel$labels[is_lost]),
    class = "wtest_dropped"
  )
}
