#' Plot a test
#'
#' For a test of two variables there are two panels. The first shows the two ranks of each item,
#' with the top at the upper right. The area of a point is the item's weight: how much the statistic
#' depends on its exact place. The second shows agreement by depth: the share of the top \eqn{k}
#' items of x that are also in the top \eqn{k} of y, against what chance gives 95% of the time. A
#' tie that straddles \eqn{k} counts in part.
#'
#' A result of [wtest_grouped()] is drawn as its table, shaded by the excess over independence; one
#' of [wtest_concordance()] as the ranks of its top items; and one of [wtest_shapiro_francia()] as a
#' normal quantile plot.
#'
#' @param x A result of class `wtest`.
#' @param which Character vector of `"ranks"` and `"depth"`: the panels to draw for two variables.
#' @param ... Graphical parameters.
#' @return `x`, invisibly.
#' @examples
#' plot(wtest(USArrests$Assault, USArrests$Murder))
#' @export
plot.wtest <- function(x, which = c("ranks", "depth"), ...) {
  switch(x$details$kind,
    pairs = plot_pairs(x, which, ...),
    table = plot_table(x, ...),
    rankings = plot_rankings(x, ...),
    sample = plot_sample(x, ...)
  )
  invisible(x)
}
