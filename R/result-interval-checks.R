# Data on which an interval is measured to cover too seldom, by inst/bench/coverage.R. Each check
# gives a caveat for each pair of a panel: NA, or the reason and what to do about it.

few_resamples <- "there are too few resamples for this `conf.level`. Raise `nboot`"

no_width <- "it has no width, as these data show no sampling variation"

one_cluster <- "the items that have a coefficient lie in one cluster"

caveat_if <- function(is_doubtful, caveat) ifelse(is_doubtful, caveat, NA_character_)

first_caveat <- function(first, second) {
  count <- max(length(first), length(second))
  ifelse(rep_len(is.na(first), count), second, first)
}

# No resample can show what an item at the top of both rankings would do, if the sample has none.
bootstrap_caveat <- function(panel) {
  if (!is.null(panel$averaged)) return(NA_character_)
  if (panel_size(panel) < 5) return("there are fewer than 5 items")
  if (is.null(panel$scores) || !is.null(main_scores(panel)$weights)) return(sparse_caveat(panel))
  n <- panel$sizes[which.max(panel$shares)]
  ranks <- effective_ranks(main_scores(panel), n)
  shared <- ranks * (ranks / n + pmax(panel_means(panel), 0)) * effective_count(panel$shares)
  first_caveat(sparse_caveat(panel), caveat_if(
    ranks < n / 8 & shared < 3,
    paste(
      "these weights rest on only a few items, and hardly any are at the top of both rankings.",
      "Use gentler weights, such as the top-down ones"
    )
  ))
}

influence_caveat <- function(panel) {
  if (whole_count(panel) < Inf) return(NA_character_)
  n <- panel$sizes[which.max(panel$shares)]
  scores <- main_scores(panel)
  is_few <- if (is_kendall(scores)) {
    panel_size(panel) < 8
  } else if (is.null(panel$moments)) {
    effective_ranks(scores, n) * effective_count(panel$shares) < 15
  } else {
    n < 30
  }
  first_caveat(
    sparse_caveat(panel),
    caveat_if(is_few, "too few items carry the estimate. Use conf.method = \"bootstrap\"")
  )
}

# Cochran's rule of 5, for the items outside a tie that holds most of each variable.
sparse_caveat <- function(panel) {
  if (length(panel$sizes) > 1) return(NA_character_)
  n <- panel$sizes
  outside <- function(columns) {
    vapply(seq_len(ncol(columns)), function(j) {
      sum(columns[, j] != sort.int(columns[, j], partial = n %/% 2 + 1)[n %/% 2 + 1])
    }, 0)
  }
  counts <- panel$outside_largest %||%
    cbind(outside(panel$x)[panel$references], outside(panel$y)[panel$rankers])
  caveat_if(
    pmax(counts[, 1], counts[, 2]) < n / 2 & counts[, 1] * counts[, 2] / n < 5,
    paste0(
      "too few items lie outside the largest ties",
      if (is.null(panel$is_study)) ". The p-value of independence holds all the same"
    )
  )
}

# How many of n untied ranks carry the statistic, by their shares of perfect agreement.
effective_ranks <- function(scores, n) {
  shares <- cpp_item_shares(new_design(scores, list(n = n)), seq_len(n) - 1L)
  max(effective_count(shares$contribution), 1, na.rm = TRUE)
}

warn_coverage <- function(caveat, risk, class = NULL) {
  if (!is.na(caveat)) warn("%s: %s.", risk, caveat, class = c(class, "wtest_coverage"))
}

# One warning for the intervals that were `found`. Any `labels` name their rankers or pairs.
warn_about_intervals <- function(found, labels = NULL) {
  flagged <- which(!is.na(found$caveat))
  if (length(flagged) == 0) return(invisible())
  risk <- "The confidence interval may cover less often than stated"
  if (!is.null(labels)) risk <- paste(risk, "for", show_list(labels[flagged], 3))
  warn_coverage(found$caveat[flagged[1]], risk)
}
