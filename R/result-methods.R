#' Results as tables, intervals and summaries
#'
#' Turn a result into a data frame or a matrix, take out its confidence intervals, or summarise it.
#'
#' | result | `as.data.frame()` and `broom::tidy()` | `confint()` | `summary()` adds |
#' | --- | --- | --- | --- |
#' | a test | one row | its interval, or those of its groups | its blocks, judges and items |
#' | [wtest_matrix()] | a row for each test | one for each test | the strongest pairs |
#' | [wtest_leaderboard()] | a row for each ranker | one for each ranker | the gaps to the leader |
#' | [wtest_items()] | a row for each item | | the share of the leading items |
#' | [wtest_null()] | a row for each value | | its quantiles |
#' | [wtest_power()] | a row for each setting | | |
#'
#' `confint()` returns the intervals that a result already holds, and does not compute new ones. If
#' the result has none, or has them at another `level`, the error says how to get them.
#' `broom::tidy()` of a test has the same columns as for any `htest`.
#'
#' @param x,object A result of one of the kinds in the table.
#' @param parm Character or numeric vector. The rows to return. By default, all.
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
as.data.frame.wtest <- function(x, ...) {
  estimate <- if (length(x$estimate) > 1) {
    as.list(x$estimate)
  } else {
    list(estimate = unname(x$estimate) %||% NA_real_)
  }
  limits <- as.vector(x[["conf.int"]] %||% c(NA_real_, NA_real_))
  list2DF(c(estimate, list(
    statistic = unname(x$statistic), p.value = x$p.value, log.p = x$log.p, conf.low = limits[1],
    conf.high = limits[2], n = x$n, method = x$method, alternative = x$alternative,
    distribution = x$distribution
  )))
}

plain_frame <- function(x) list2DF(lapply(x, identity))

#' @export
as.data.frame.wtest_leaderboard <- function(x, ...) plain_frame(x)

#' @export
as.data.frame.wtest_items <- function(x, ...) plain_frame(x)

#' @rdname wranktest-methods
#' @export
as.matrix.wtest_matrix <- function(x, what = "estimate", ...) {
  held <- c("estimate", "p.value", "p.adjusted", "n", "conf.low", "conf.high")
  x[[check_choice(what, intersect(held, names(x)), "what")]]
}

tidy_rows <- function(x, ...) {
  rows <- plain_frame(as.data.frame(x))
  if (requireNamespace("tibble", quietly = TRUE)) tibble::as_tibble(rows) else rows
}

#' @rawNamespace S3method(generics::tidy, wtest_items, tidy_rows)
#' @rawNamespace S3method(generics::tidy, wtest_leaderboard, tidy_rows)
#' @rawNamespace S3method(generics::tidy, wtest_matrix, tidy_rows)
#' @rawNamespace S3method(generics::tidy, wtest_null, tidy_rows)
#' @rawNamespace S3method(generics::tidy, wtest_power, tidy_rows)
#' @importFrom stats confint
NULL

#' @rdname wranktest-methods
#' @export
confint.wtest <- function(object, parm, level = NULL, ...) {
  parm <- if (!missing(parm)) parm
  limits <- object[["conf.int"]]
  if (!is.null(limits)) {
    rows <- list(conf.low = limits[1], conf.high = limits[2])
    own <- attr(limits, "conf.level")
    return(interval_matrix(rows, names(object$estimate), own, object$alternative, parm, level))
  }
  kind <- kind_of(object)
  held <- kind$intervals %||% abort("`object` has no confidence interval%s.", kind$advice)
  interval_matrix(held$rows, held$labels, held$level, "two.sided", parm, level)
}

#' @export
confint.wtest_matrix <- function(object, parm, level = NULL, ...) {
  if (is.null(object[["conf.level"]])) {
    abort("`object` has no confidence intervals. Run wtest_matrix() again with conf.int = TRUE.")
  }
  tests <- object$tests
  interval_matrix(
    tests, paste(tests$x, tests$y, sep = ":"), object$conf.level, object$alternative,
    if (!missing(parm)) parm, level
  )
}

#' @export
confint.wtest_leaderboard <- function(object, parm, level = NULL, ...) {
  own <- check_intact_board(object, "object")$conf.level
  interval_matrix(object, object$ranker, own, "two.sided", if (!missing(parm)) parm, level)
}

# `rows` has `conf.low` and `conf.high`, at the level `own`.
interval_matrix <- function(rows, labels, own, alternative, parm, level) {
  if (!is.null(level) && abs(check_probability(level, "level") - own) > 1e-12) {
    abort(
      "`level` is %1$s, but the intervals are at %2$s. Run it again with conf.level = %1$s.",
      format(level), format(own)
    )
  }
  percents <- format(100 * limit_probabilities(alternative, own), trim = TRUE, digits = 4)
  limits <- cbind(rows$conf.low, rows$conf.high)
  dimnames(limits) <- list(as.character(labels), paste(percents, "%"))
  if (is.null(parm)) return(limits)
  places <- match(parm, if (is.numeric(parm)) seq_along(labels) else labels)
  if (anyNA(places)) {
    abort(
      "`parm` must be among %s, not %s.", show_labels(rownames(limits)),
      show_value(parm[is.na(places)][1])
    )
  }
  limits[places, , drop = FALSE]
}
