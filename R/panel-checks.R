# Data on which a comparison of rankers may not hold its level. Each check returns a caveat, which
# is the reason in words for the warning, or NULL. The thresholds come from simulations like
# inst/bench/compare.R and leaderboard.R.

panel_caveat <- function(panel) {
  used <- used_blocks(panel)
  if (all(panel$is_whole[used])) {
    if (effective_count(panel$shares[used]) >= 6.5) return(NULL)
    if (length(used) < 7) return("there are fewer than 7 blocks")
    return("a few of the blocks have most of the weight. Try block.weights = \"equal\"")
  }
  if (panel_size(panel) < 20) return("there are fewer than 20 items")
  main <- main_block(panel)
  if (is.null(main)) return(NULL)
  # The best two matter most, and some of the rest show how rankers usually err here.
  count <- ncol(panel$y)
  places <- unique(c(1:2, round(seq(2, max(0.75 * count, min(count, 3)), length.out = 4))))
  chosen <- order(-panel_means(panel))[places]
  ranked <- lapply(chosen, ranked_block, panel = panel, b = main)
  caveats <- lapply(ranked[1:2], function(one) thin_data_caveat(one$design, Inf))
  # Errors that the sample happens to lack could not explain a wider gap than this.
  is_near <- max(panel_means(panel)) - panel_means(panel)[chosen] < 0.6
  unlist(caveats)[1] %||% steep_weights_caveat(ranked[[1]]$design) %||%
    rare_errors_caveat(ranked[is_near], colnames(panel$y)[chosen])
}

# The block that has over half of the weight, or NULL. Without one, no block is checked on its own,
# as the faults of several tend to average out.
main_block <- function(panel) if (max(panel$shares) > 0.5) which.max(panel$shares)

# A ranker that errs seldom but badly looks too good in a sample that lacks its errors. This flags
# either of the first two `ranked` if its errors lie in few items, and in under half as many as
# another's. Steep scores see only the errors near the top, so they need more.
rare_errors_caveat <- function(ranked, labels) {
  design <- ranked[[1]]$design
  counts <- vapply(ranked, items_in_error, 0)
  least <- 3
  if (!has_gentle_scores(design$scores)) {
    least <- max(design$n * min(4 / effective_items(ranked[[1]]), 0.09), least)
  }
  rare <- which.min(counts[1:2])
  if (counts[rare] >= least || max(counts) <= 2 * counts[rare]) return(NULL)
  sprintf(
    "the errors of %s lie in so few items that the sample cannot show how often they come",
    show_name(labels[rare])
  )
}

# The effective number of items that a ranker's errors are spread over, measured by Spearman's rho
# so that all depths count. `ranked` is from ranked_block().
items_in_error <- function(ranked) {
  plain <- new_design(scores_for(wr_spearman(), ranked$design$n), ranked$ranks)
  effective_count(cpp_item_shares(plain, ranked$ranks$arrangement)$disagreement)
}

# The effective number of items that the statistic depends on.
effective_items <- function(ranked) {
  shares <- cpp_item_shares(ranked$design, ranked$ranks$arrangement)
  max(effective_count(shares$contribution + shares$disagreement), 1)
}

# If a cut keeps few items, a statistic of pairs takes few values, and skewed scores let one item
# decide the test.
small_cut_caveat <- function(panel) {
  main <- main_block(panel)
  scores <- if (!is.null(main)) panel$scores[[panel$kinds[main]]]
  if (is.null(scores$weights)) return(NULL)
  least <- if (scores$form != "linear") 15 else if (score_kurtoses(scores)[2] > 3) 10 else 0
  if (sum(scores$weights > 0) < least) "the cut keeps so few items that the test seldom rejects"
}

warn_test_size <- function(caveat, what = "The test and its interval") {
  if (is.null(caveat)) return(invisible())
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
