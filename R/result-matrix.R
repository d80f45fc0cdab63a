#' Print a matrix of tests
#'
#' Shows which columns agree: each pair's coefficient, with stars for its adjusted p-value. If the
#' matrix would not fit on a screen, the strongest pairs are listed instead. Any intervals are
#' listed by pair, the strongest first.
#'
#' @param x A result of [wtest_matrix()].
#' @param digits Integer. Decimal places of the coefficients.
#' @param most Integer or `NULL`. If given, this many rows and columns are shown, from the first,
#'   whether or not they fit.
#' @param ... Not used.
#' @return `x`, invisibly.
#' @examples
#' result <- wtest_matrix(USArrests, method = "spearman")
#' result
#' print(result, digits = 3)
#' @export
print.wtest_matrix <- function(x, digits = 2, most = NULL, ...) {
  digits <- check_whole(digits, "digits", 0, 15)
  cat("", strwrap(x$method, prefix = "\t"), "", sep = "\n")
  shape <- paste(show_count(dim(x$estimate)), collapse = " by ")
  is_brief <- is.null(most) && is_too_wide(x, digits)
  writeLines(if (is_brief) {
    c(
      sprintf("%s, of which the strongest pairs are:", shape),
      table_lines(strongest_pairs(x), max(digits, 1))
    )
  } else {
    most <- check_whole(most %||% max(dim(x$estimate)), "most")
    c(grid_lines(x, digits, most), if (most < max(dim(x$estimate))) paste("... of", shape))
  })
  if (!is_brief && !is.null(x[["conf.level"]])) writeLines(c("", interval_lines(x, digits)))
  sizes <- unique(range(x$tests$n))
  counted <- distinct_tests(x)$p.adjusted
  chance <- x[["null.value"]] %||% if (is_overlap_symbol(x$symbol)) "its mean by chance" else 0
  writeLines(c(
    "",
    if (is_brief) {
      paste0(describe_adjustment(x), "; as.data.frame() and as.matrix() have every pair")
    } else {
      sprintf("%s: *** 0.001, ** 0.01, * 0.05", describe_adjustment(x))
    },
    sprintf(
      "tests: %s, of which %s at or below 0.05", show_count(sum(!is.na(counted))),
      show_count(sum(counted <= 0.05, na.rm = TRUE))
    ),
    describe_min_p(x), strwrap(describe_rationing(x[["n.rationed"]] %||% 0), exdent = 2),
    sprintf("n: %s", paste(show_count(sizes), collapse = " to ")),
    describe_alternative(c(x["alternative"], list(null.value = stats::setNames(chance, x$symbol)))),
    if (!x$is_mirrored) "x is the row and y the column", describe_top(x$top),
    describe_reference(x), describe_blocks(x), describe_table_study(x),
    if (!is.null(x[["conf.level"]])) {
      sprintf("%s%% intervals: conf.low to conf.high, for each pair", format(100 * x$conf.level))
    },
    describe_table_intervals(x),
    ""
  ))
  invisible(x)
}

# The coefficients with their stars, in the first rows and columns.
grid_lines <- function(x, digits, most) {
  shown <- lapply(pmin(dim(x$estimate), most), seq_len)
  corner <- function(entries) entries[shown[[1]], shown[[2]], drop = FALSE]
  p <- corner(tested_p_values(x))
  stars <- c("***", "** ", "*  ", "   ")[
    1 + findInterval(replace(p, is.na(p), 1), c(0.001, 0.01, 0.05), left.open = TRUE)
  ]
  cells <- corner(x$estimate)
  cells[] <- paste0(format_coefficients(cells, digits), stars)
  colnames(cells) <- paste0(colnames(cells), "   ")
  utils::capture.output(print(cells, quote = FALSE, right = TRUE))
}

# All the pairs of up to 10 columns have room.
interval_lines <- function(x, digits) {
  pairs <- strongest_pairs(x, Inf)[c("x", "y", "estimate", "conf.low", "conf.high")]
  pairs[3:5] <- lapply(pairs[3:5], format_coefficients, digits)
  table_lines(pairs, 7, 45)
}

is_too_wide <- function(x, digits) {
  max(dim(x$estimate)) > 40 || length(grid_lines(x, digits, 40)) > 42
}

# Without the tests that repeat another with x and y swapped.
distinct_tests <- function(x) {
  if (length(x[["repeated"]]) == 0) x$tests else x$tests[-x$repeated, ]
}

# By the size of the estimate, in the direction that was tested.
strongest_pairs <- function(x, count = 15) {
  tests <- distinct_tests(x)
  estimate <- replace(tests$estimate, is.na(tests$p.value), NA)
  sizes <- switch(x$alternative, two.sided = abs(estimate), greater = estimate, less = -estimate)
  columns <- c("x", "y", "estimate", "conf.low", "conf.high", "p.adjusted")
  pairs <- tests[utils::head(order(-sizes), count), intersect(columns, names(tests))]
  pairs[c("x", "y")] <- lapply(pairs[c("x", "y")], shorten)
  pairs
}

describe_min_p <- function(x) {
  count <- sum(x$tests$p.bound & x$tests$p.value == (x[["min.p"]] %||% NA), na.rm = TRUE)
  if (count == 0) return(NULL)
  sprintf("p-values known only to be at most %s: %s", format(x$min.p), show_count(count))
}

# Adding 0 takes the sign from a negative zero.
format_coefficients <- function(values, digits) sprintf("%.*f", digits, round(values, digits) + 0)

# The adjusted p-values, with NA where no test was made.
tested_p_values <- function(x) {
  p <- x$p.adjusted
  if (x$is_square) diag(p) <- NA
  p
}

describe_adjustment <- function(x) {
  if (x$adjust == "none") "unadjusted p-value" else sprintf("p-value adjusted by \"%s\"", x$adjust)
}
