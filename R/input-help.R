#' How input is read
#'
#' What data the functions take, and how they treat ties, names, missing values and tables. Input
#' that could mean two things gets a warning or a message with its own class, so that you can
#' silence just that one, as in `suppressWarnings(wtest(x, y), classes = "wtest_misaligned")`.
#'
#' @section Formulas:
#' Every test of columns takes a formula, and `data`, `subset`, `na.action` and `id`, in the same
#' way. The data follow the formula, or come first, as in `data |> wtest(y ~ x)`.
#'
#' | formula | functions |
#' | --- | --- |
#' | `y ~ x` or `~ x + y` | [wtest()], [wtest_adaptive()], [wtest_truncated()], [wtest_grouped()] |
#' | the same, and groups after a bar | [wtest_homogeneity()] |
#' | `reference ~ a + b` | [wtest_compare()], [wtest_leaderboard()] |
#' | `~ a + b + c` | [wcor()], [wtest_pairwise()], [wtest_matrix()], [wtest_concordance()] |
#' | `y ~ a + b` or `cbind(y, z) ~ a + b` | [wcor()], [wtest_pairwise()], [wtest_matrix()] |
#' | `~ x` | [wtest_shapiro_francia()] |
#'
#' Where a function takes blocks, they follow a bar, as in `y ~ x | site`. A dot stands for all the
#' other columns, and `. - id` leaves one out. On the right, arithmetic such as `-x`, `x - z` or
#' `x^2` is an error unless it is inside `I()`. A sum on the left is ranked, with a warning.
#'
#' @section Variables:
#' Numbers, logicals, dates, times, ordered factors, `integer64`, labelled columns, time series and
#' one-way tables are ranked in their own order, as is a matrix or data frame with one such column.
#' So is any class with a method for [xtfrm()]. Text and unordered factors are errors.
#' [wtest_shapiro_francia()] needs the values themselves, so it takes no factor.
#'
#' Only equal values are tied. To tie values that are nearly equal, give `digits`, which first
#' rounds numbers to so many significant digits. Factors, dates, times and counts are never rounded,
#' and `integer64` only to 15 digits or fewer. With fewer than 7 digits, there is a warning if
#' rounding merges over a tenth of a variable's distinct values.
#'
#' The groups of `dplyr::group_by()` are ignored, with a warning, unless the formula names them as
#' blocks. For clusters, sampling weights and covariates, see [wranktest-studies].
#'
#' @section The top:
#' The largest values are the top unless `top` says otherwise. If you do not give `top`, there is a
#' warning when small values seem to be best and the statistic, the order of rankers or a consensus
#' depends on it. They seem so for a variable, a column or a list of scores if:
#'
#' * its values are ranks, from 0 or 1, with or without ties;
#' * it is named like `rank`, `position` or `place`, and is not negative;
#' * it is named like `p`, `pvalue`, `padj`, `FDR` or `q`, and lies from 0 to 1.
#'
#' Giving `top` silences the warning. To set it for some columns only, name them, as in
#' `top = c(error = "smallest")`; the others are then `"largest"`. A term's name is its text, as in
#' `"log(error)"`. A name that is no column is an error, and one with no effect gets a warning.
#'
#' For two vectors, use their names in the call, or `x` and `y`. With any other name, the names of
#' `top` are ignored with a warning. The same happens with columns if `top` has two strings, one for
#' x and one for y, and neither name is known.
#'
#' @section Matrices:
#' The rows are the items, and every column is a ranking. There is a warning if a column looks like
#' row numbers, such as the `X` that [read.csv()] finds in a file from [write.csv()], and if each
#' row is a ranking while the columns are not. A column that is in both `x` and `y` is not tested
#' against itself; see [wtest_pairwise()]. For lists of items, see [wtest_align()].
#'
#' @section Labels:
#' Items are named by the row names of a data frame or matrix, or by the names of `x`. If the labels
#' are in a column, as in a tibble, give its name as `id`. That column is then not ranked. Without
#' `id`, a lone text column with no repeats is taken as the labels, with a message, unless its text
#' is numbers. With blocks, the same label may occur in several of them. An item with a label such
#' as "Total" or "Mean" gets a warning if it is, to within 0.1%, the sum or the mean of the others.
#'
#' @section Pairing:
#' Items are paired by position, as in [stats::cor()]. There is a warning if both variables have
#' names, row names or times (`ts`, `zoo`, `xts`) and these differ, unless none is shared. Automatic
#' row names do not count.
#'
#' @section Missing values:
#' These are missing: `NA` and `NaN`, a factor level or table label that is either, and whatever
#' else [is.na()] calls so, such as the user-defined missing values of SPSS. The tests drop
#' incomplete items and count them in `n.dropped`. [wcor()] follows its `use`.
#'
#' There is a warning if half or more of the items have data and are left out all the same: because
#' some other column or their block is missing, or because their block has one item or is constant.
#'
#' As in [stats::model.frame()], `na.action` is given a data frame of the variables, even if none is
#' missing, and what it returns is used. For this, a table of counts is first expanded to a row for
#' each item, up to 1e7 rows. If `na.action` leaves missing values, a test of a formula drops them,
#' as [stats::cor.test()] does, and a table of pairs drops them pair by pair. Elsewhere they are an
#' error.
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
#' In a data frame of counts, a column of numbers is taken as the row labels if it has a name such
#' as `dose`, `year` or `group`, or if it is first and the other columns are named by numbers. A
#' name such as `high.grade` is taken to be a category, so that column holds counts.
#'
#' Any other data frame of numbers may not be counts at all. It is an error if it looks like raw
#' observations or like rows with numeric labels, and gets a warning if it might be either.
#' `as.table(as.matrix(x))` is always read as counts.
#'
#' Categories run from low to high in the order given. But if their labels are all numbers, in
#' neither rising nor falling order, they are sorted. Rows and columns that are labelled as totals
#' are left out.
#'
#' @section Conditions:
#' These are the classes of the conditions about input. Each is also a `wtest_warning`,
#' `wtest_message` or `wtest_error`.
#'
#' | class | cause |
#' | --- | --- |
#' | `wtest_misaligned` | names or times differ, or `subset` does not fit the rows |
#' | `wtest_groups_ignored` | a data frame has groups |
#' | `wtest_sorted_labels` | a table's numeric labels were sorted |
#' | `wtest_text_order` | categories such as "high", "low", "medium" are sorted as text, and kept |
#' | `wtest_missing_label` | a label such as `"NA"`, or a blank block, that may mean missing |
#' | `wtest_formula` | the left of a formula is a sum, or it leaves out a column that is not there |
#' | `wtest_label_column` | a column was taken as labels |
#' | `wtest_missing_rating`, `wtest_repeated_rating` | a judge rated an item never, or twice |
#' | `wtest_unlinked` | the judges fall into groups that share no item |
#' | `wtest_ambiguous_layout` | `x` may not be a two-way table of counts |
#' | `wtest_margins` | a table has margins or seems to, or an item is a total |
#' | `wtest_top_hint` | small values seem to be best, and `top` was not given |
#' | `wtest_top_names` | a name in `top` was ignored, or had no effect |
#' | `wtest_dropped` | many items that have data were left out, or a block or a query was |
#' | `wtest_rounding` | `digits` made many new ties |
#' | `wtest_row_numbers` | row numbers were taken as a ranking, or as the items of a list |
#' | `wtest_transposed` | the rankings seem to be in the rows |
#' | `wtest_small_blocks` | blocks were too small for the statistic's cut, or for the covariates |
#' | `wtest_counts_as_weights`, `wtest_rank_weights` | `weights` seem to be counts, or for ranks |
#' | `wtest_too_many_terms` | the items cannot bear so many covariates |
#' | `wtest_text_scores` | a list of scores is text |
#' | `wtest_lists_hint` | an R list could be tie groups or several lists |
#' | `wtest_lookalikes` | two items' names nearly match |
#' | `wtest_disjoint_lists` | a list shares no item with the others |
#' | `wtest_no_universe` | lists with different items were given no `universe` |
#' | `wtest_partial_lists` | [wr_both_ends()] was given lists that stop short |
#' | `wtest_last_depth`, `wtest_bottom_depth` | an overlap's best depth is its last, or past half |
#' | `wtest_not_exact` | `exact = TRUE` was out of reach |
#'
#' @examples
#' # Items are paired by position, so put them in the same order first
#' first <- c(A = 6, B = 5, C = 4, D = 3, E = 2, F = 1)
#' second <- c(F = 6, E = 5, D = 4, C = 3, B = 2, A = 1)
#' wcor(first, second[names(first)], "spearman")
#'
#' # Rounding ties 0.1 + 0.2 with 0.3
#' wcor(c(0.1 + 0.2, 0.3, 0.5, 0.7), 1:4, "kendall", digits = 10)
#'
#' # Counts, with a row for each cell
#' wtest_grouped(as.data.frame(xtabs(~ cyl + gear, mtcars)))
#' @name wranktest-input
NULL
