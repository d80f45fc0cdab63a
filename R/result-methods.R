#' Results as tables, intervals and summaries
#'
#' Turn a result into a data frame or a matrix, take out its confidence intervals, or summarise it.
#'
#' | result | `as.data.frame()` and `broom::tidy()` | `confint()` | `summary()` adds |
#' | --- | --- | --- | --- |
#' | a test | one row | its interval, or those of its groups | its blocks, judges and items |
#' | [wtest_matrix()] | a row for each test | one for each test | the strongest pairs |
#' | [wtest_pairwise()] | a row for each test | one for each test | |
#' | [wtest_leaderboard()] | a row for each ranker | one for each ranker | gaps and `differences` |
#' | [wtest_items()] | a row for each item | | the share of the leading items |
#' | [wtest_null()] | a row for each value | | its quantiles |
#' | [wtest_power()] | a row for each setting | | |
#'
#' `confint()` returns the intervals that a result already holds, and does not compute new ones. If
#' the result has none, or has them at another `level`, the error says how to get them.
#' `broom::tidy()` does the same if it is given `conf.int = TRUE` or `conf.level`, and
#' `conf.int = FALSE` leaves the limits out. For a test it has the same columns as for any `htest`.
#'
#' @param x,object A result of one of the kinds in the table.
#' @param row.names Character vector or `NULL`. A name for each row.
#' @param optional Logical. Not used.
#' @param parm Character, numeric or logical vector. The rows to return, or with negative numbers to
#'   leave out. By default, all.
#' @param level Number or `NULL`. If given, it must be the level of the result's intervals.
#' @param what String. The matrix to return: `"estimate"`, `"p.value"`, `"p.adjusted"`, `"n"` or, if
#'   there are intervals, `"conf.low"` or `"conf.high"`.
#' @param ... Not used.
#' @return `confint()` and `as.matrix()` return a matrix, and `as.data.frame()` a plain data frame.
#'   `summary()` returns a list of class `wtest_summary`, with the `result` and its extra tables.
#' @examples
#' set.seed(1)
#' result <- wtest(~ hp + disp, mtcars, conf.int = TRUE)
#' as.data.frame(result)
#' confint(result)
#' summary(result)
#' as.matrix(wtest_matrix(swiss[1:3]), what = "p.adjusted")
#' @name wranktest-methods
NULL

#' @rdname wranktest-methods
#' @export
as.data.frame.wtest <- function(x, row.names = NULL, optional = FALSE, ...) {
  estimate <- if (length(x$estimate) > 1) {
    as.list(x$estimate)
  } else {
    list(estimate = unname(x$estimate) %||% NA_real_)
  }
  limits <- as.vector(x[["conf.int"]] %||% c(NA_real_, NA_real_))
  columns <- c(estimate, list(
    statistic = unname(x$statistic), p.value = x$p.value, log.p = x$log.p, conf.low = limits[1],
    conf.high = limits[2], n = x$n, method = x$method, alternative = x$alternative,
    distribution = x$distribution
  ))
  plain_frame(columns, row.names)
}

#' @rawNamespace S3method(as.data.frame, wtest_items, plain_frame)
#' @rawNamespace S3method(as.data.frame, wtest_leaderboard, plain_frame)
#' @rawNamespace S3method(as.data.frame, wtest_pairwise, plain_frame)
plain_frame <- function(x, row.names = NULL, optional = FALSE, ...) {
  rows <- list2DF(lapply(x, identity))
  if (is.null(row.names)) return(rows)
  if (length(row.names) != nrow(rows) || anyNA(row.names) || anyDuplicated(row.names)) {
    abort("`row.names` must be %s different names, one for each row.", show_count(nrow(rows)))
  }
  `row.names<-`(rows, row.names)
}

#' @rdname wranktest-methods
#' @export
as.matrix.wtest_matrix <- function(x, what = "estimate", ...) {
  held <- c("estimate", "p.value", "p.adjusted", "n", "conf.low", "conf.high")
  x[[check_choice(what, intersect(held, names(x)), "what")]]
}

#' @rawNamespace S3method(generics::tidy, wtest_items, tidy_rows)
#' @rawNamespace S3method(generics::tidy, wtest_leaderboard, tidy_rows)
#' @rawNamespace S3method(generics::tidy, wtest_matrix, tidy_rows)
#' @rawNamespace S3method(generics::tidy, wtest_null, tidy_rows)
#' @rawNamespace S3method(generics::tidy, wtest_pairwise, tidy_rows)
#' @rawNamespace S3method(generics::tidy, wtest_power, tidy_rows)
tidy_rows <- function(x, ..., conf.int = NULL, conf.level = NULL) {
  rows <- with_asked_intervals(plain_frame(as.data.frame(x)), x, conf.int, conf.level)
  if (requireNamespace("tibble", quietly = TRUE)) tibble::as_tibble(rows) else rows
}

# broom makes the row, as for any htest.
#' @rawNamespace S3method(generics::tidy, wtest, tidy_test)
tidy_test <- function(x, ..., conf.int = NULL, conf.level = NULL) {
  with_asked_intervals(NextMethod(), x, conf.int, conf.level)
}

with_asked_intervals <- function(rows, x, conf.int, conf.level) {
  if (is.null(conf.int) && is.null(conf.level)) return(rows)
  if (!check_flag(conf.int %||% TRUE, "conf.int")) {
    return(rows[!names(rows) %in% c("conf.low", "conf.high")])
  }
  check_held_level(held_intervals(x, "x"), conf.level, "conf.level")
  if ("conf.low" %in% names(rows)) return(rows)
  abort("`x` has an interval for each group, and none for its one row. Use confint().")
}

#' @rdname wranktest-methods
#' @importFrom stats confint
#' @export
#' @rawNamespace S3method(confint, wtest_leaderboard, confint.wtest)
#' @rawNamespace S3method(confint, wtest_matrix, confint.wtest)
#' @rawNamespace S3method(confint, wtest_pairwise, confint.wtest)
confint.wtest <- function(object, parm, level = NULL, ...) {
  held <- check_held_level(held_intervals(object, "object"), level, "level")
  probs <- limit_probabilities(held$alternative %||% "two.sided", held$level)
  limits <- cbind(held$rows$conf.low, held$rows$conf.high)
  labels <- as.character(held$labels)
  dimnames(limits) <- list(labels, paste(format(100 * probs, trim = TRUE, digits = 4), "%"))
  if (missing(parm) || is.null(parm)) return(limits)
  is_index <- is.numeric(parm) || is.logical(parm)
  places <- if (is_index) call_user("parm", `[`, seq_along(labels), parm) else match(parm, labels)
  if (!anyNA(places)) return(limits[places, , drop = FALSE])
  wrong <- if (is.numeric(parm)) parm[is.na(parm) | parm > length(labels)] else parm[is.na(places)]
  abort("`parm` must be among %s, not %s.", show_labels(labels), show_value(wrong[1]))
}

# The intervals of any result: `rows` with `conf.low` and `conf.high`, their `labels` and `level`,
# and the `alternative` if they may be one-sided.
held_intervals <- function(x, name) {
  if (inherits(x, "wtest_leaderboard")) {
    return(list(rows = x, labels = x$ranker, level = check_intact_board(x, name)$conf.level))
  }
  if (inherits(x, c("wtest_matrix", "wtest_pairwise"))) return(intervals_of_pairs(x, name))
  if (!inherits(x, "wtest")) abort("`%s` has no confidence intervals.", name)
  limits <- x[["conf.int"]]
  kind <- kind_of(x)
  if (is.null(limits)) {
    return(kind$intervals %||% abort("`%s` has no confidence interval%s.", name, kind$advice))
  }
  list(
    rows = list(conf.low = limits[1], conf.high = limits[2]), labels = names(x$estimate),
    level = attr(limits, "conf.level"), alternative = kind$interval_sides %||% x$alternative
  )
}

intervals_of_pairs <- function(x, name) {
  rows <- if (is.data.frame(x)) x else x$tests
  about <- if (is.data.frame(x)) attr(x, "about") else x
  is_whole <- all(c("x", "y", "conf.low", "conf.high") %in% names(rows))
  if (is.null(about[["conf.level"]]) || !is_whole) {
    abort("`%s` has no confidence intervals%s.", name, run_again)
  }
  list(
    rows = rows, labels = paste(rows$x, rows$y, sep = ":"), level = about$conf.level,
    alternative = about$alternative
  )
}

check_held_level <- function(held, level, name) {
  if (is.null(level) || abs(check_probability(level, name) - held$level) <= 1e-12) return(held)
  abort(
    "`%1$s` is %2$s, but the intervals are at %3$s. Run the test again with conf.level = %2$s.",
    name, format(level), format(held$level)
  )
}
