#' Tests for all pairs of columns
#'
#' Runs [wtest()] on every pair of columns and adjusts the p-values for their number. Pairs with the
#' same number of items and the same ties share one null distribution.
#'
#' A Monte Carlo p-value is never below `1 / (nsim + 1)`, so many pairs need a large `nsim` for any
#' to survive the adjustment.
#'
#' @inheritParams wtest
#' @param x Matrix or data frame with 2 to 5000 columns, of the types that [wtest()] takes. Each
#'   pair uses its own complete rows.
#' @param adjust String. One of [stats::p.adjust.methods].
#' @param ... Must be empty.
#' @return A data frame with a row for each pair. `x` and `y` name the columns, and the earlier one
#'   is x. `p.adjusted` is the adjusted p-value. `n`, `estimate`, `statistic`, `p.value`, `log.p`,
#'   `mc.se` and `distribution` are as in [wtest()]. A pair that cannot be tested, as it has too few
#'   rows or a constant column, gets `NA` with a warning.
#' @examples
#' wtest_pairwise(USArrests, "kendall", distribution = "saddlepoint")
#' @export
wtest_pairwise <- function(x, method = "topdown", adjust = "holm",
                           alternative = c("two.sided", "greater", "less"), top = "largest",
                           distribution = c("auto", "exact", "saddlepoint", "montecarlo",
                                            "asymptotic"), nsim = 1e5, threads = NULL, ...,
                           digits = Inf) {
  method <- as_statistic(method)
  check_no_dots(...)
  adjust <- check_choice(adjust, stats::p.adjust.methods, "adjust")
  alternative <- check_alternative(alternative)
  engine <- check_engine(distribution, if (!missing(nsim)) nsim, threads)
  x <- check_several_columns(as_columns(x, "x", check_digits(digits)))
  check_enough(nrow(x), 0, "`x`", "rows")
  if (ncol(x) > 5000) {
    abort(
      "`x` may have at most 5,000 columns, not %s. For the coefficients alone, use wcor().",
      show_count(ncol(x))
    )
  }
  if (missing(top)) hint_at_top(list(method), x)

  first <- rep(seq_len(ncol(x) - 1), (ncol(x) - 1):1)
  second <- sequence((ncol(x) - 1):1, 2:ncol(x))
  labels <- colnames(x) %||% paste0("V", seq_len(ncol(x)))
  result <- list(
    x = labels[first], y = labels[second], n = NA_integer_, estimate = NA_real_,
    statistic = NA_real_, p.value = NA_real_, p.adjusted = NA_real_, log.p = NA_real_,
    mc.se = NA_real_, distribution = NA_character_
  )
  result <- lapply(result, rep_len, length(first))
  warn_once({
    for (group in groups_by_null(x, first, second, method, check_top(top), engine$threads)) {
      tests <- test_group(group, method, alternative, engine)
      for (name in intersect(names(tests), names(result))) {
        result[[name]][group$pairs] <- tests[[name]]
      }
    }
  })
  if (anyNA(result$p.value)) {
    warn(
      "%s of the pairs have too few complete rows or a constant column, so they are NA.",
      show_count(sum(is.na(result$p.value)))
    )
  }
  result$p.adjusted <- stats::p.adjust(result$p.value, adjust)
  list2DF(result)
}

warn_once <- function(code) {
  seen <- character()
  withCallingHandlers(code, wtest_warning = function(w) {
    if (conditionMessage(w) %in% seen) invokeRestart("muffleWarning")
    seen <<- c(seen, conditionMessage(w))
  })
}

# Each group has `n`, `ties_x`, `ties_y`, the numbers of its `pairs` and their values.
groups_by_null <- function(x, first, second, method, top, threads) {
  is_whole <- complete_columns(x)
  whole <- which(is_whole[first] & is_whole[second])
  position <- cumsum(is_whole) - 1L
  groups <- if (length(whole) > 0) {
    group_whole_pairs(
      take_columns(x, is_whole), position[first[whole]], position[second[whole]], whole, method,
      top, threads
    )
  }
  singles <- lapply(setdiff(seq_along(first), whole), function(k) {
    c(observe_incomplete_pair(x[, first[k]], x[, second[k]], method, top, threads), list(pairs = k))
  })
  keys <- vapply(
    singles, function(one) paste(c(one$n, one$ties_x, "|", one$ties_y), collapse = " "), ""
  )
  merged <- lapply(split(singles, match(keys, keys)), function(alike) {
    utils::modifyList(
      alike[[1]],
      list(pairs = vapply(alike, `[[`, 0, "pairs"), value = vapply(alike, `[[`, 0, "value"))
    )
  })
  c(groups, merged)
}

# `first` and `second` number the columns from 0.
group_whole_pairs <- function(x, first, second, pairs, method, top, threads) {
  observed <- cpp_pair_values(
    scores_for(method, nrow(x)), x, first, second, top == "largest", threads
  )
  pattern <- function(ties) {
    keys <- vapply(ties, paste, "", collapse = " ")
    match(keys, keys)
  }
  keys <- pattern(observed$ties_x)[first + 1] * ncol(x) + pattern(observed$ties_y)[second + 1]
  lapply(split(seq_along(pairs), keys), function(k) {
    list(
      n = nrow(x), ties_x = observed$ties_x[[first[k[1]] + 1]],
      ties_y = observed$ties_y[[second[k[1]] + 1]],
      pairs = pairs[k], value = observed$value[k]
    )
  })
}

observe_incomplete_pair <- function(x, y, method, top, threads) {
  tryCatch(check_not_truncated(method, list(x = x, y = y), top[1]), wtest_truncated = function(e) {
    warn(
      "In some pairs y is missing only below the cut in x, and those rows were dropped.
      If it is a screen, use wtest_truncated()."
    )
  })
  observe <- function() {
    ranks <- rank_pairs(complete_pairs(list(x = x, y = y)), top, threads)
    value <- cpp_describe(new_design(scores_for(method, ranks$n), ranks), ranks$arrangement)$value
    c(ranks[c("n", "ties_x", "ties_y")], value = value)
  }
  tryCatch(
    observe(), wtest_too_few = function(e) list(n = sum(!is.na(x) & !is.na(y)), value = NA_real_)
  )
}

test_group <- function(group, method, alternative, engine) {
  if (is.na(group$value[1])) return(group["n"])
  design <- new_design(scores_for(method, group$n), group)
  moments <- cpp_describe(design, NULL)
  if (moments$is_constant) return(group["n"])
  # Many pairs are worth more than one test's time, but far less than that for each.
  engine <- c(engine, alternative = alternative, budget = 1.5e9 * sqrt(length(group$value)))
  c(
    list(
      n = group$n, estimate = cpp_estimates(design, group$value),
      statistic = unname(statistic_unit(method, design, moments)) * group$value
    ),
    engine_p_values(cpp_test_values(design, group$value, engine)$p)
  )
}
