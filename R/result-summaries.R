# summary() of a result: the result, and the tables that say more about it.

# `tables` are named data frames, and `titles` say what each is.
new_summary <- function(result, tables, titles) {
  is_there <- lengths(tables) > 0
  structure(
    c(list(result = result), tables[is_there]), titles = titles[is_there], class = "wtest_summary"
  )
}

#' @export
print.wtest_summary <- function(x, digits = 3, ...) {
  print(x$result)
  for (k in seq_along(x)[-1]) {
    writeLines(c(paste0(attr(x, "titles")[k - 1], ":"), table_lines(x[[k]], digits, 20), ""))
  }
  invisible(x)
}

table_lines <- function(rows, digits, most = nrow(rows)) {
  c(
    utils::capture.output(print(utils::head(rows, most), digits = digits, row.names = FALSE)),
    if (nrow(rows) > most) sprintf("... of %s", show_count(nrow(rows)))
  )
}

#' @rdname wranktest-methods
#' @export
summary.wtest <- function(object, ...) {
  kind <- kind_of(object)
  items <- tryCatch(wtest_items(object), wtest_error = function(e) NULL)
  if (!is.null(items)) items <- with_few_ranks(leading_items(items, "disagreement", 5))
  new_summary(
    object, c(kind$tables, list(items = items)), c(kind$titles, "the items that disagree most")
  )
}

least_first <- function(rows) if (!is.null(rows)) rows[order(rows$estimate), ]

#' @export
summary.wtest_matrix <- function(object, ...) {
  pairs <- if (!is_too_wide(object, 2)) strongest_pairs(object)
  sizes <- as.list(stats::quantile(distinct_tests(object)$estimate, na.rm = TRUE))
  new_summary(
    object, list(pairs = pairs, estimates = list2DF(sizes)),
    c("the strongest pairs", "quantiles of the estimates")
  )
}

#' @export
summary.wtest_leaderboard <- function(object, ...) {
  differences <- check_intact_board(object, "object")[["differences"]]
  is_shown <- differences$better %in% object$ranker & differences$worse %in% object$ranker
  gaps <- data.frame(
    ranker = object$ranker, behind = max(object$estimate) - object$estimate,
    could.be.best = object$rank.low == 1
  )
  differences <- if (any(is_shown)) plain_frame(differences[is_shown, ])
  new_summary(
    object, list(gaps = gaps, differences = differences),
    c("the gaps to the first of these", "the differences, with intervals that hold for all at once")
  )
}

#' @export
summary.wtest_items <- function(object, ...) {
  if (!all(share_columns %in% names(object))) return(NextMethod())
  counts <- unique(pmin(c(1, 5, 10, 100), nrow(object)))
  shares <- lapply(object[share_columns], function(values) {
    cumsum(sort(values, decreasing = TRUE))[counts] / sum(values)
  })
  new_summary(
    object, list(shares = list2DF(c(list(items = counts), shares))),
    "the share of each total that is in its leading items"
  )
}

#' @export
summary.wtest_null <- function(object, ...) {
  probs <- c(0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99)
  quantiles <- data.frame(probability = probs, quantile = unname(quantile(object, probs)))
  new_summary(object, list(quantiles = quantiles), "its quantiles")
}
