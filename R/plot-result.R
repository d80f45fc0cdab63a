#' Plot a test
#'
#' Shows the data behind a result, so that you can see where two rankings agree.
#'
#' @section Two variables:
#' The first panel has the two ranks of each item, with the top at the upper right. The area of a
#' point is the item's weight: how much the statistic depends on its exact place. Where ties put
#' several items on one point, their number is written beside it. If there are many such points,
#' darker ones hold more items.
#'
#' A variable with at most 12 values, and at least twice as many items, shows those values on its
#' axis in place of the ranks. So a Likert item shows its responses, evenly spaced.
#'
#' Past 300 items the axes are logarithmic, to spread out the top. Past 1,000, crowded regions
#' become cells, and only the items outside them are points. A cell is grey if it holds as many
#' items as independence would give, full blue at four times that and full orange at a quarter.
#'
#' The top items are named if the data had names: those of `x` or `y`, or the row names of a
#' formula's data. So `wtest(~ hp + wt, mtcars)` names the cars, and `wtest(mtcars$hp, mtcars$wt)`
#' cannot.
#'
#' The second panel has the share of the top \eqn{k} items of x that are also in the top \eqn{k} of
#' y. Tied items whose ranks span \eqn{k} count in part. The grey band holds 95% of random pairings
#' with the same ties. It applies to each depth separately, so a curve may leave it somewhere by
#' chance.
#'
#' With `cluster`, `weights` or `covariates`, the ranks are the weighted or adjusted ones, a point's
#' area is its sampling weight, and at most 5,000 points are drawn. There is no band, as such items
#' cannot be paired at random.
#'
#' For [wr_both_ends()] each panel is drawn twice: from the top, and with ranks and depths counted
#' from the bottom.
#'
#' @section Ranked lists:
#' [wtest_lists()] draws the panel `"lists"`: the tops of the two lists, with a line for each shared
#' item. The line is pale if its other end is further down than is shown, and `=` marks a tie.
#'
#' [wtest_overlap()] draws the panel `"overlap"`: at each depth, how many more items the two tops
#' share than chance would give, with the best depth marked. This band applies to all depths at
#' once: for independent lists, the chance that the curve rises above it anywhere is at most the
#' test's level. Either result can draw either panel.
#'
#' @section Other results:
#' * [wtest_grouped()]: the table, shaded by its excess over independence.
#' * [wtest_concordance()]: the rank that each ranking gives to the top 20 items, or for
#'   [wr_both_ends()] to 10 at each end. The key names up to 16 rankings. With missing ratings, each
#'   judge's ranks are stretched over all the items. With `conf.int`, bars show the rank intervals.
#' * [wtest_compare()]: each ranking's agreement with the reference by depth, and the coefficients.
#'   With blocks, the first panel has the two coefficients of each.
#' * [wtest_homogeneity()]: each group's estimate and interval.
#' * [wtest_shapiro_francia()]: a normal quantile plot.
#'
#' @param x A result of class `wtest`.
#' @param which Character vector of `"ranks"` and `"depth"`: the panels to draw for two variables.
#'   `NULL` draws both. For lists the choices are `"lists"` and `"overlap"`, and `NULL` draws the
#'   test's own. Several panels fill the device, or the next cells of a layout that you have set.
#' @param ... Graphical parameters.
#' @param labels Integer, from 0 to 20. How many of the top items of each variable to name, 5 if
#'   `NULL`. For lists it is the places to show, from 1 to 200, and 20 if `NULL`.
#' @return `x`, invisibly.
#' @examples
#' plot(wtest(~ Assault + Murder, USArrests))
#' plot(wtest(~ gear + carb, mtcars), "ranks", labels = 0)
#' @export
plot.wtest <- function(x, which = NULL, ..., labels = NULL) {
  draw <- kind_of(x)$plot
  if ("which" %in% names(formals(draw))) draw(x, which, labels, ...) else draw(x, ...)
  invisible(x)
}
