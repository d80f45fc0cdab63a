# The `judges` and the `consensus` of a concordance: how well each judge agrees with the others, and
# the ranking that they make together.

# `scores` has a column of centred scores for each judge. The tests share one budget of work. Their
# simulations have a fixed seed, `key`, so that they leave R's seed alone.
judge_table <- function(scores, names, adjust, threads) {
  count <- ncol(scores)
  engine <- list(
    distribution = "auto", alternative = "greater", threads = threads, key = c(0, 1),
    pairs = count, budget = 2e7 / count, share = max(1e9 / count, 4e6)
  )
  totals <- rowSums(scores)
  tests <- with_progress_bar(count, patience = 1, function(j) {
    own <- scores[, j]
    # Totals that differ only by rounding are ties.
    others <- zapsmall(totals - own, 12)
    by_rank <- linear_scores(
      sort(own, decreasing = TRUE), sort(others, decreasing = TRUE), precision = 1e-12
    )
    test <- cpp_test_pairs(by_rank, own, others, c(TRUE, TRUE), engine)
    if (is.null(test$p)) return(c(NA, NA, FALSE))
    c(test$observed$estimate, test$p$p.value, test$p$p.bound)
  })
  tests <- matrix(as.double(unlist(tests)), 3)
  data.frame(
    judge = names, estimate = tests[1, ], p.value = tests[2, ],
    p.adjusted = stats::p.adjust(tests[2, ], adjust), p.bound = tests[3, ] == 1
  )
}

judge_names <- function(values) make.unique(column_names(values))

judged_labels <- function(details) {
  details[["items"]] %||% details[["rows"]] %||% seq_len(nrow(details$values))
}

# The items by their mean score, best first.
consensus_table <- function(details) {
  scores <- zapsmall(details$totals / ncol(details$values), 12)
  best <- order(-scores)
  data.frame(item = judged_labels(details)[best], score = scores[best], rank = rank(-scores)[best])
}

describe_judges <- function(x, digits) {
  judges <- x[["judges"]]
  if (is.null(judges) || nrow(judges) < 3 || all(is.na(judges$estimate))) return(NULL)
  least <- which.min(judges$estimate)
  sprintf(
    "agrees least with the others: %s, at %s", judges$judge[least],
    format(judges$estimate[least], digits = max(digits - 4, 1))
  )
}
