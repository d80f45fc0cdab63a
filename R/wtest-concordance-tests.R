# The test that all the judges are independent. Each function gives the `statistic`, its `df` and
# the fields of its p-value, `p`.

# `fit` is from fit_ratings().
concordance_test <- function(ratings, fit, engine) {
  engine$alternative <- "greater"
  test <- if (is.na(fit$estimate)) {
    list(statistic = NA_real_, df = fit$df, p = no_p_values(engine$distribution))
  } else if (is_complete(ratings)) {
    complete_test(rating_table(ratings, ratings$scores), fit$estimate, engine)
  } else {
    incomplete_test(ratings, fit$consensus, engine)
  }
  replace(test, "p", list(engine_p_values(test$p, limit = "chi-squared")))
}

complete_test <- function(scores, estimate, engine) {
  sorted <- apply(scores, 2, sort, decreasing = TRUE)
  # Sorting the columns by their scores makes a simulated p-value independent of their given order.
  sorted <- sorted[, order(colSums(sorted^2), colSums(sorted * sqrt(seq_len(nrow(sorted)))))]
  value <- (sum(rowSums(scores)^2) - sum(scores^2)) / 2
  df <- nrow(scores) - 1
  list(
    statistic = ncol(scores) * df * estimate, df = df,
    p = cpp_test_concordance(sorted, value, log_chance_of_rows(scores, sorted), engine)
  )
}

# The chance that shuffling each column gives these rows, in any order.
log_chance_of_rows <- function(scores, sorted) {
  n <- as.double(nrow(scores))
  log_orders <- function(sizes) lfactorial(n) - sum(lfactorial(sizes[sizes > 1]))
  by_column <- apply(sorted, 2, function(column) log_orders(rle(column)$lengths))
  cells <- if (max(by_column) < lfactorial(n)) rep(1, n)
  for (j in seq_len(ncol(scores))) {
    if (!anyDuplicated(cells)) break
    cells <- cells * n + match(scores[, j], scores[, j])
    cells <- match(cells, cells)
  }
  log_orders(tabulate(cells %||% 1)) - sum(by_column)
}

# A judge whose scores do not vary has nothing to permute.
incomplete_test <- function(ratings, consensus, engine) {
  ratings$labels <- seq_len(ratings$n)
  varying <- with_judges(ratings, judges_vary(ratings))
  sorted <- in_standard_order(varying, consensus[varying$labels])
  is_new <- c(TRUE, diff(sorted$scores) != 0 | diff(judge_of(sorted)) != 0)
  log_chance <- sum(lfactorial(tabulate(cumsum(is_new)))) - sum(lfactorial(sorted$sizes))
  cpp_test_incomplete(sorted, log_chance, engine)
}

judges_vary <- function(ratings) {
  sizes <- abs(ratings$scores)
  judge_sums(ratings, sizes > 1e-9 * max(sizes)) > 0
}
