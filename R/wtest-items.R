#' The items behind a result
#'
#' Which items make two rankings agree, and on which do they differ? For a test of two rankings, two
#' lists or several judges, this gives each item's contribution to the estimate and its
#' disagreement.
#'
#' The contributions sum to the estimate. If the statistic is a sum over pairs of items, as
#' Kendall's is, the two items of a pair get half of its term each. An item that is low in both
#' rankings can also contribute much, if the statistic gives weight to the bottom.
#'
#' An item's disagreement is how much the estimate loses because the item's ranks differ. It is in
#' the units of the estimate, and is 0 for all items if the rankings are the same. Top-weighted
#' statistics count a gap at the top for more than the same gap lower down.
#'
#' | statistic | disagreement |
#' | --- | --- |
#' | a correlation of scores | half the squared gap between its standardised scores |
#' | a sum over pairs | the weight of its discordant pairs |
#' | rank-biased overlap | half the gap between what its places in the two lists are worth |
#' | a concordance | the spread of its scores about the consensus |
#'
#' Without ties the disagreements sum to 1 minus the estimate, except for rank-biased overlap. With
#' ties, two rankings may be unable to agree perfectly, and that unavoidable part is not counted as
#' disagreement.
#'
#' @param result A result of [wtest()], [wtest_lists()], [wtest_concordance()], [wtest_adaptive()]
#'   or [wtest_truncated()].
#' @param threads Integer. The number of threads, as in [wtest()].
#' @return A data frame of class `wtest_items`, with a row for each item that was used, in the order
#'   of the data. It [prints and plots][plot.wtest_items] those that matter most.
#' \describe{
#'   \item{`item`}{Its name or, if the data had none, its row number. See `id` in [wtest()].}
#'   \item{`block`}{Its block or query, if there are any. Contributions and disagreements are then
#'     parts of the mean over the blocks.}
#'   \item{`rank.x`, `rank.y`}{Its ranks, where 1 is the top and ties have their mean. A rank is
#'     `NA` where a list leaves it out. A concordance has such a column for each judge, unless
#'     they would be over a million cells and 95% `NA`. With `weights`, a rank counts the weight
#'     above the item, and with `covariates` it is among like items; see [wranktest-studies].}
#'   \item{`contribution`, `disagreement`}{As above.}
#' }
#' The items that are in neither list, or whose y is unknown in [wtest_truncated()], cannot be told
#' apart. If they count at all, they share one last row.
#' @examples
#' # On which provinces do two measures of schooling differ?
#' items <- wtest(~ Examination + Education, swiss) |> wtest_items()
#' items
#' plot(items)
#'
#' wtest_items(wtest_lists(c("a", "b", "c", "d"), c("b", "e", "a"), universe = letters))
#' @export
wtest_items <- function(result, threads = NULL) {
  threads <- check_threads(threads)
  items <- check_has_items(result)$items(result, threads)
  about <- list(
    method = result$method, data.name = result$data.name, estimate = result$estimate,
    checksum = rows_checksum(items), format = object_format
  )
  structure(list2DF(items), about = about, class = c("wtest_items", "data.frame"))
}

# Shows whether the user has since dropped or reordered rows.
rows_checksum <- function(items) {
  sum((items[["contribution"]] + 2 * items[["disagreement"]] + 1) * seq_along(items[["item"]]))
}

# Returns the result's kind.
check_has_items <- function(result) {
  kind <- if (inherits(result, "wtest")) kind_of(result)
  if (is.null(kind$items)) {
    abort(
      "`result` must be a test of two rankings, two lists or several judges, not %s. Pass those data
      to wtest(), wtest_lists() or wtest_concordance().",
      if (is.null(kind)) show_value(result) else sprintf("\"%s\"", result$method)
    )
  }
  if (!kind$keeps %in% names(result$details)) {
    abort(
      "`result` was made by an earlier release, which did not keep its items. Run the test again.",
      class = "wtest_no_items"
    )
  }
  if (is.na(result$estimate)) abort("`result` has no estimate to share out.")
  kind
}

# What a result keeps for wtest_items(). It must own these vectors, as data.table sorts and changes
# a user's columns in place.
kept_items <- function(sample) {
  own <- if (is.null(sample$is_copy)) c else identity
  list(
    x = own(sample$x), y = own(sample$y), top = sample$top, items = own(sample$items),
    rows = sample$rows, block = sample$block, value_names = lapply(sample$variables, value_names)
  )
}

paired_items <- function(result, threads) {
  details <- result$details
  data <- details$data
  sizes <- result[["blocks"]]$n %||% length(data$x)
  found <- if (details$kind == "study") {
    study_item_table(data, details$method, threads)
  } else {
    plain_item_table(details, sizes, threads)
  }
  rows <- data[["rows"]] %||% seq_along(data$x)
  # Results of release 1.2.0 have their row numbers in `row_names`.
  labels <- list(item = data[["items"]] %||% details[["row_names"]][rows] %||% rows)
  if (is.null(result[["blocks"]])) {
    return(with_last_row(labels, found, details[["shown"]] %||% sizes, "unobserved"))
  }
  weights <- details$weights * !is.na(result$blocks$estimate)
  shares <- rep(weights / sum(weights), sizes)
  found[share_columns] <- lapply(found[share_columns], `*`, shares)
  lapply(c(labels, list(block = data$block), found), `[`, order(rows)[shares[order(rows)] > 0])
}

plain_item_table <- function(details, sizes, threads) {
  data <- details$data
  scored <- if (is.null(details[["scores"]])) {
    block_scores(details$method, sizes)
  } else {
    list(scores = list(details$scores), kinds = 1L)
  }
  cpp_item_table(scored$scores, scored$kinds, sizes, data$x, data$y, data$top == "largest", threads)
}

share_columns <- c("contribution", "disagreement")

# Merges the items after the first `count` into one row, as nothing tells them apart.
with_last_row <- function(labels, found, count, kind) {
  rest <- length(found$contribution) - count
  if (rest == 0) return(c(labels, found))
  own <- seq_len(count)
  last <- c(list(rank.x = NA, rank.y = NA), lapply(found[share_columns], function(v) sum(v[-own])))
  label <- sprintf("(%s %s item%s)", show_count(rest), kind, if (rest == 1) "" else "s")
  c(list(item = c(labels$item[own], label)), Map(c, lapply(found, `[`, own), last[names(found)]))
}

# `lists` are two, each with its `items` and the `sizes` of its ties.
listed_items <- function(lists, universe, method, threads) {
  items <- union(lists[[1]]$items, lists[[2]]$items)
  ranks <- lapply(stats::setNames(lists, c("rank.x", "rank.y")), function(list) {
    -list_of_groups(list$items, list$sizes)$values[match(items, list$items)]
  })
  if (reads_lists(method)) {
    data <- list(lists = stats::setNames(lists, c("x", "y")), items = items, size = universe)
    ranked <- ranked_lists(data, method, items)
    return(c(list(item = items), ranks, cpp_item_shares(ranked$design, ranked$arrangement)))
  }
  places <- lapply(
    ranks, function(own) replace(rep(Inf, universe), which(!is.na(own)), own[!is.na(own)])
  )
  found <- cpp_item_table(
    list(scores_for(method, universe)), 1L, as.integer(universe), places[[1]], places[[2]],
    c(FALSE, FALSE), threads
  )
  found[names(ranks)] <- ranks
  with_last_row(list(item = items), found, length(items), "unlisted")
}

query_items <- function(result, threads) {
  used <- which(!is.na(result$blocks$estimate))
  parts <- lapply(used, function(k) {
    items <- listed_items(
      result$details$queries[[k]], result$blocks$n[k], result$details$method, threads
    )
    items[share_columns] <- lapply(items[share_columns], `/`, length(used))
    items
  })
  items <- do.call(Map, c(list(c), parts))
  block <- rep(result$blocks$block[used], lengths(lapply(parts, `[[`, "item")))
  c(items["item"], list(block = block), items[-1])
}

# An item contributes its squared fitted scores, and its disagreement is its squared residuals.
judged_items <- function(result, threads) {
  ratings <- with_scores(stored_ratings(result$details), result$details$method, threads)
  fitted <- cpp_consensus(ratings)$scores[ratings$items]
  fitted <- fitted - rep.int(judge_sums(ratings, fitted) / ratings$sizes, ratings$sizes)
  residuals <- ratings$scores - fitted
  total <- sum(ratings$scores^2)
  shares <- lapply(list(contribution = fitted, disagreement = residuals), function(part) {
    own <- item_sums(ratings, part^2) / total
    replace(own, own < 1e-24, 0) # which is rounding error
  })
  c(list(item = ratings$labels), judges_ranks(ratings, threads), shares)
}

# A column for each judge, unless most of a large table would be NA.
judges_ranks <- function(ratings, threads) {
  if (is_too_sparse(length(ratings$items), ratings$n, length(ratings$sizes))) return(NULL)
  ranks <- rating_table(ratings, rating_ranks(ratings, threads))
  stats::setNames(
    lapply(seq_len(ncol(ranks)), function(j) ranks[, j]), paste0("rank.", ratings$judges)
  )
}
