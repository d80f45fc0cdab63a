#' A statistic for both ends of a ranking
#'
#' Do two signed lists agree at the top and at the bottom, whatever happens in the middle? This is
#' for genes that go up or down, effects of either sign, or the best and the worst. It makes a
#' statistic that stresses the top stress the bottom just as much.
#'
#' Rank \eqn{i} of \eqn{n} gets the score of `method` at that rank, less its score at the mirrored
#' rank \eqn{n + 1 - i}. So the scores are large and positive at the top, near 0 in the middle, and
#' large and negative at the bottom. Turning both rankings round changes nothing, and turning one
#' round changes only the sign. An item at the top of one ranking and the bottom of the other counts
#' against agreement.
#'
#' The estimate is the correlation of these scores. If `method` has a cut, as
#' [wr_weighted_spearman()] does, the cut applies at each end of x, and the estimate is scaled by
#' perfect agreement. [plot()][plot.wtest] shows each end.
#'
#' @param method A statistic that adds up scores, such as [wr_topdown()], [wr_geometric()] or
#'   [wr_scores()], or its name as a string. It cannot be a sum over pairs, or [wr_rbo()].
#' @inherit wr_spearman return
#' @family statistics
#' @examples
#' # Do the provinces that stand out for schooling, either way, stand out in examinations too?
#' result <- wtest(~ Education + Examination, swiss, method = wr_both_ends())
#' result
#' plot(result)
#'
#' # About the first and the last five places decide
#' wcor(swiss$Education, swiss$Examination, wr_both_ends(wr_geometric(0.8)))
#' @export
wr_both_ends <- function(method = "topdown") {
  method <- as_statistic(method)
  if (is_both_ends(method)) return(method)
  new_statistic(
    "both_ends", paste(method$title, "(both ends)"), "r_B", list(method = method),
    depends_on_top = FALSE
  )
}

is_both_ends <- function(method) identical(method$name, "both_ends")

scores_both_ends <- function(n, method) {
  own <- scores_for(method, n)
  if (own$form != "linear") {
    abort(
      "wr_both_ends() needs a `method` with a score for each rank, such as \"topdown\" or
      wr_geometric(), and %s has none.", format(method)
    )
  }
  # Where the two scores differ only by rounding, the rank is in the middle.
  less <- function(scores, mirrored) {
    gaps <- scores - mirrored
    replace(gaps, abs(gaps) <= 4 * own$precision * pmax(abs(scores), abs(mirrored)), 0)
  }
  # A fixed divisor was for the old scores.
  scaling <- if (own$scaling == "fixed") "agreement" else own$scaling
  if (!is.null(own$matrix)) {
    by_rows <- less(own$matrix, own$matrix[n:1, ])
    return(matrix_scores(less(by_rows, by_rows[, n:1]), scaling, precision = own$precision))
  }
  terms <- lapply(own[c("a", "b")], lapply, function(scores) less(scores, rev(scores)))
  linear_scores(
    terms$a, terms$b, scaling, own$symmetric, precision = own$precision,
    weights = if (!is.null(own$weights)) pmax(own$weights, rev(own$weights))
  )
}

# A list that stops short has no bottom, as the items that it leaves out all tie below it.
warn_if_lists_end_early <- function(data, method) {
  if (!is_both_ends(method) || are_whole_lists(data$lists, data$size)) return(invisible())
  warn(
    "wr_both_ends() takes the items that a list leaves out as its bottom end. If they belong in the
    middle, give the whole lists, with a score of 0 for each.",
    class = "wtest_partial_lists"
  )
}
