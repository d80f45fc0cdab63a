#' Rank-biased overlap
#'
#' How much do the tops of two ranked lists overlap? Rank-biased overlap (RBO) is the usual measure
#' for lists with different items. It takes the share of the top \eqn{d} that the lists have in
#' common, and averages it over the depths \eqn{d} with weights \eqn{(1 - p) p^{d - 1}}. It runs
#' from 0 to 1. The estimate is the extrapolated RBO, which assumes that the agreement seen at the
#' ends of the lists goes on past them.
#'
#' Even unrelated lists overlap by chance, so RBO is above 0 on average. A test gives that mean as
#' its `null.value`. For two full rankings of \eqn{n} items it is \eqn{(1 - p^n) / (n (1 - p))}, or
#' 0.598 for 12 items at \eqn{p = 0.9}.
#'
#' In columns of scores, mark an item that is not listed with `-Inf`, as [wtest_align()] does, or
#' with `Inf` if the smallest values are the top. RBO alone takes such items as unlisted. The other
#' statistics take them as tied at the bottom.
#'
#' RBO is not a product of scores, so [wtest_concordance()], [wtest_scores()] and
#' [wtest_truncated()] do not take it.
#'
#' @section Ties:
#' The three treatments are those of Corsi and Urbano (2024), and agree if there are no ties.
#'
#' * `"a"`: a tie hides an order, and RBO is its mean over those orders. A list with ties scores
#'   less than 1 against itself.
#' * `"b"`: the same, rescaled so that a list scores 1 against itself.
#' * `"w"`: tied items are truly equal, and all stand at the first place of their group.
#'
#' @section P-values:
#' P-values are exact for lists of up to 14 or so items, in a universe of any size, and Monte Carlo
#' for longer ones. The saddlepoint is offered only for lists of up to about 50 items, and is seldom
#' safe.
#'
#' A very small p-value comes from importance sampling, for one pair of lists or for many queries.
#' It draws random lists from the top down, and favours those whose RBO may reach that of the data.
#' Where thousands of items agree, with \eqn{p} at 0.99 or above, it may give only an upper bound.
#'
#' Values of RBO within 1e-13 count as equal. So at \eqn{p = 0.9}, items below about place 250 do
#' not change a p-value.
#'
#' With `ties = "a"` or `"b"`, the null variance has no closed form if the longer list has ties past
#' the end of the shorter. There is then no asymptotic test, and a result's `statistic` is the
#' `excess` of RBO over its mean.
#'
#' [wranktest-p-values] describes the methods in general.
#'
#' @param p Number above 0 and at most 1. The persistence: the mean depth of the weights is
#'   \eqn{1 / (1 - p)}, so 0.9 suits the top 10 and 0.99 the top 100. 1 gives the average
#'   overlap: the plain mean of the agreement at each depth, down to the end of the longer list.
#' @param ties String. `"a"`, `"b"` or `"w"`.
#' @inherit wr_spearman return
#' @references Webber, W., Moffat, A. and Zobel, J. (2010). A similarity measure for indefinite
#'   rankings. *ACM Transactions on Information Systems*, 28(4), article 20.
#'
#'   Corsi, M. and Urbano, J. (2024). The treatment of ties in rank-biased overlap. *Proceedings of
#'   the 47th International ACM SIGIR Conference*.
#' @family statistics
#' @seealso [wtest_lists()] takes the lists as names.
#' @examples
#' wtest_lists(c("N", "H", "M", "A"), c("C", "G", "N", "A"), wr_rbo(0.9), universe = LETTERS)
#' wcor(USArrests, method = wr_rbo(0.8, ties = "b"))
#' @export
wr_rbo <- function(p = 0.9, ties = c("a", "b", "w")) {
  args <- list(
    p = check_number(p, "p", "a number above 0 and at most 1", p > 0 & p <= 1),
    ties = check_choice(ties, c("a", "b", "w"), "ties")
  )
  new_statistic("rbo", if (p == 1) "Average overlap" else "Rank-biased overlap", "RBO", args)
}

scores_rbo <- function(n, p, ties) {
  new_scores(
    "rbo", list(), list(), "fixed", symmetric = TRUE, persistence = p, tie_variant = ties, least = 0
  )
}

traits_rbo <- list(
  reads_lists = TRUE, symbol = "RBO",
  rank_weights = function(scores, n) scores$persistence^(seq_len(n) - 1)
)
