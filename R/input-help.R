#' How input is read
#'
#' Every function reads its data by these rules. Input that could mean two things gets a warning or
#' a message with its own class, so that you can silence just that one, as in
#' `suppressWarnings(wtest(x, y), classes = "wtest_misaligned")`.
#'
#' @section Variables:
#' Numbers, logicals, dates, times, ordered factors, `integer64`, labelled columns, time series and
#' one-way tables are ranked in their own order, as is a matrix or data frame with one such column.
#' Text and unordered factors are errors. [wtest_shapiro_francia()] needs the values themselves, so
#' it takes no factor.
#'
#' Only equal values are tied. `digits` first rounds numbers to so many significant digits. It
#' leaves factors, dates, times and counts alone, and `integer64` too if it is above 15.
#'
#' The groups of `dplyr::group_by()` are ignored, with a warning, unless the formula names them as
#' blocks. Observation weights are not offered; for counts, use [wtest_grouped()].
#'
#' @section Pairing:
#' Items are paired by position, as in [stats::cor()]. There is a warning if both variables have
#' names, row names or times (`ts`, `zoo`, `xts`) and these differ, unless none is shared. Automatic
#' row names do not count.
#'
#' @section Missing values:
#' `NA`, `NaN`, a factor level or table label that is either, and the user-defined missing values of
#' SPSS are missing. The tests drop incomplete items and count them in `n.dropped`. [wcor()] follows
#' its `use`.
#'
#' As in [stats::model.frame()], `na.action` is given a data frame of the variables, complete or
#' not, and what it returns is used. A table is first spread out to a row for each item, of which
#' there may be 1e7. Missing values that it leaves are dropped for a formula, as in
#' [stats::cor.test()], and are otherwise an error.
#'
#' @section Tables:
#' [wtest_grouped()] takes these as `x`:
#'
#' | layout | read as |
#' | --- | --- |
#' | a two-way table, `ftable` or matrix | counts |
#' | a data frame of two classifications and `n`, `Freq` or `count` | a row for each cell |
#' | a data frame of counts, with row names or a column of labels | counts |
#' | a data frame of two variables, not both numbers | a row for each item |
#'
#' A column of numbers is taken as labels if it has a name such as `dose`, `year` or `group`, or if
#' it is first and the other columns are named by numbers. Any other data frame of numbers is an
#' error if it looks like observations or labelled rows, and gets a warning if it might be.
#' `as.table(as.matrix(x))` is always read as counts.
#'
#' Categories run from low to high in the order given, but labels that are all numbers, neither
#' rising nor falling, are sorted. Labelled margins are left out.
#'
#' @section Scripts for cor.test() and cor():
#' With Spearman's or Kendall's `method` and named options, change the function's name to [wtest()]
#' or [wcor()]. Pearson's method and `continuity = TRUE` are errors. The estimates are the same.
#' P-values can differ: here they are exact with ties too, and `exact = FALSE` refers Spearman's
#' statistic to the normal law where [stats::cor.test()] uses Student's.
#'
#' @section Conditions:
#' Each is also a `wtest_warning`, `wtest_message` or `wtest_error`.
#'
#' | class | cause |
#' | --- | --- |
#' | `wtest_misaligned` | names or times differ, or `subset` does not fit the rows |
#' | `wtest_groups_ignored` | a data frame has groups |
#' | `wtest_sorted_labels` | a table's numeric labels were sorted |
#' | `wtest_text_order` | categories such as "high", "low", "medium" are sorted as text, and kept |
#' | `wtest_missing_label` | a label such as `"NA"`, which a table drops and a factor keeps |
#' | `wtest_label_column` | a column of numbers was taken as labels |
#' | `wtest_ambiguous_layout` | `x` may not be a two-way table of counts |
#' | `wtest_margins` | a table has margins, or seems to |
#' | `wtest_top_hint` | the data look like ranks, and `top` was not given |
#' | `wtest_not_exact` | `exact = TRUE` was out of reach |
#'
#' @examples
#' first <- c(A = 6, B = 5, C = 4, D = 3, E = 2, F = 1)
#' second <- c(F = 6, E = 5, D = 4, C = 3, B = 2, A = 1)
#' wcor(first, second[names(first)], "spearman")
#'
#' wcor(c(0.1 + 0.2, 0.3, 0.5, 0.7), 1:4, "kendall", digits = 10)
#'
#' wtest_grouped(as.data.frame(xtabs(~ cyl + gear, mtcars)))
#' @name wranktest-input
NULL
