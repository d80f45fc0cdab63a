#' Test how deep two lists agree
#'
#' Down to what depth do two ranked lists share more items than chance would give? This counts the
#' items that are in the top \eqn{d} of both lists, at every depth \eqn{d}, and tests the most
#' surprising of those overlaps. The p-value allows for the search over depths, which a
#' hypergeometric test at the best depth does not.
#'
#' At each depth the overlap has a hypergeometric p-value, and the statistic is the smallest of
#' these. The test's p-value is the exact chance of so small a minimum, when one list is drawn from
#' the universe at random with its length and its ties kept.
#'
#' With ties, the top \eqn{d} holds only the tie groups that end by depth \eqn{d}. If \eqn{d} is
#' past the end of a list, its top \eqn{d} is the whole list.
#'
#' If both lists hold the whole universe, an overlap of their tops is also one of their bottoms. So
#' a best depth in the lower half means that they agree most at the bottom, and a message says so.
#'
#' Time and memory do not depend on the size of the universe. A long search shows a progress bar, as
#' set by `options(wranktest.progress)`.
#'
#' @inheritSection wtest_align Lists
#' @inheritSection wtest_align The universe
#' @inheritParams wtest_lists
#' @param depth Integer, up to the length of the longer list. The greatest depth to search, by
#'   default the length of the shorter. Choose it before you see the overlaps. If the best depth is
#'   the last, a message says that agreement may go deeper.
#' @param alpha Number above 0 and below 1. The level of the `band` in the result.
#' @param ... Not used.
#' @return A result as from [wtest()], whose `n` is the size of the universe. `estimate` holds the
#'   best `depth`, the first if several are as good, and its `overlap`; `broom::tidy()` calls them
#'   `estimate1` and `estimate2`. `curve` is a data frame that [plot()][plot.wtest] draws:
#' \describe{
#'   \item{`depth`, `overlap`}{The number of items in both tops.}
#'   \item{`expected`}{Its mean by chance.}
#'   \item{`p.value`}{Its upper tail, for that depth alone.}
#'   \item{`band`}{The largest overlap that chance allows, at level `alpha` over all depths at once.
#'     The overlap exceeds it at some depth exactly when the test's p-value is at most `alpha`.}
#' }
#' @seealso [wtest_lists()] for a measure of agreement.
#' @examples
#' # How far down do the states with the most murders match those with the most rapes?
#' by_rate <- function(crime) stats::setNames(USArrests[[crime]], rownames(USArrests))
#' result <- wtest_overlap(by_rate("Murder"), by_rate("Rape"))
#' result
#' head(result$curve)
#' plot(result)
#' @export
wtest_overlap <- function(x, y, depth = NULL, universe = NULL, alpha = 0.05, top = "largest", ...,
                          item = NULL, score = NULL) {
  check_no_dots(...)
  if (missing(x) || missing(y)) abort("Give two lists, `x` and `y`.")
  names <- names_in_call(list(substitute(x), substitute(y)))
  labels <- names$labels
  alpha <- check_probability(alpha, "alpha")
  options <- list(top = if (!missing(top)) top, item = item, score = score)
  data <- read_lists(list(x = x, y = y), universe, options, names$own)
  need_universe(data)
  shown <- shown_lists(data, labels)
  test <- overlap_test(shown, depth, alpha)
  result <- new_result(
    "Overlap test over all depths", unlist(test$curve[test$best, c("depth", "overlap")]),
    c("smallest p" = test$curve$p.value[test$best]), p_values(test$log_p, "exact"), "greater",
    paste(labels, collapse = " and "), data$size, 0, top_of_lists(data),
    details = c(shown, list(
      kind = "overlap", alpha = alpha,
      alternative = sprintf(
        "the lists share more than by chance at some depth up to %s", show_count(nrow(test$curve))
      )
    )),
    null_value = NULL
  )
  result$curve <- test$curve
  deeper <- describe_last_depth(result)
  if (!is.null(deeper)) inform("In this test %s.", deeper, class = "wtest_last_depth")
  if (is_at_bottom(result)) {
    inform(
      "In this test %s. To look at the top alone, give a smaller `depth`. For both ends, use
      wtest_lists() with method = wr_both_ends().",
      agreement_at_bottom, class = "wtest_bottom_depth"
    )
  }
  result
}

kind_overlap <- function(result) {
  new_kind(plot_lists, function(result, digits) {
    c(describe_last_depth(result), if (is_at_bottom(result)) agreement_at_bottom)
  })
}

agreement_at_bottom <- "the best depth is in the lower half, so any agreement is at the bottom"

# Two whole lists share their top d items just as far as they share the rest.
is_at_bottom <- function(result) {
  details <- result$details
  best <- result$curve[result$estimate[["depth"]], ]
  are_whole_lists(details$lists, details$universe) && best$depth > details$universe / 2 &&
    best$overlap > best$expected
}

describe_last_depth <- function(result) {
  curve <- result$curve
  last <- nrow(curve)
  best <- result$estimate[["depth"]]
  is_last <- curve$expected[best] == curve$expected[last] &&
    curve$overlap[last] > curve$expected[last]
  if (is_last) "the best depth is the last one looked at, so agreement may go deeper"
}

overlap_test <- function(shown, depth, alpha) {
  x <- shown$lists[[1]]
  y <- shown$lists[[2]]
  listed <- c(length(x$items), length(y$items))
  depth <- check_whole(depth %||% min(listed), "depth", 1, max(listed))
  if (depth > 1e5) {
    abort(
      "The search to depth %s is past the limit of 100,000. Give a smaller `depth`.",
      show_count(depth), class = "wtest_too_large"
    )
  }
  # An item enters the top d of a list at the depth where its tie group ends.
  joins <- lapply(shown$lists, function(list) rep(cumsum(list$sizes), list$sizes))
  count_by_depth <- function(at) as.double(cumsum(tabulate(at, depth)))
  tops <- lapply(joins, count_by_depth)
  if (tops[[1]][depth] == 0 || tops[[2]][depth] == 0) {
    abort(
      "The first tie group of a list ends below `depth` = %s, so there is nothing to compare.
      Give a `depth` of at least %s.", show_count(depth), show_count(max(x$sizes[1], y$sizes[1]))
    )
  }
  overlap <- count_by_depth(pmax(joins[[1]], joins[[2]][match(x$items, y$items)]))
  test <- cpp_test_overlap(tops[[1]], tops[[2]], overlap, shown$universe, alpha)
  list(
    log_p = test$log_p, best = which(test$log_pointwise <= min(test$log_pointwise) + 1e-9)[1],
    curve = data.frame(
      depth = as.double(seq_len(depth)), overlap, expected = tops[[1]] * tops[[2]] / shown$universe,
      p.value = exp(test$log_pointwise), band = test$band
    )
  )
}
