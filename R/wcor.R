#' Rank correlation coefficients and matrices
#'
#' Computes any statistic's coefficient for two variables, or for all pairs of columns, as
#' [stats::cor()] does. Each column is ranked once, unless pairs differ in their complete rows.
#'
#' @inheritParams wtest
#' @param x Vector, matrix or data frame, of the types that [wtest()] takes.
#' @param y `NULL`, to correlate the columns of `x` with each other, or a vector, matrix or data
#'   frame with as many rows as `x`.
#' @param use String: what to do with missing values, as in [stats::cor()]. One of `"everything"`,
#'   `"all.obs"`, `"complete.obs"`, `"na.or.complete"` and `"pairwise.complete.obs"`.
#' @param ... Must be empty.
#' @return A number for two vectors. Otherwise a matrix of at most 1e9 entries, in which entry
#'   `[i, j]` takes column `i` of `x` as x and column `j` of `y` as y. It is not symmetric if the
#'   statistic is not. A constant variable gives `NA` with a warning, and fewer than two rows give
#'   `NA`. As in [stats::cor()], if `y` is `NULL` a constant or incomplete column still has 1 on the
#'   diagonal, unless `use` is pairwise.
#' @examples
#' wcor(USArrests$Assault, USArrests$Murder)
#' round(wcor(USArrests), 2)
#' round(wcor(USArrests, method = wr_weighted_spearman(m = 10)), 2)
#' @export
wcor <- function(x, y = NULL, method = "topdown", top = "largest", use = "everything",
                 threads = NULL, ..., digits = Inf) {
  method <- as_statistic(method)
  check_no_dots(...)
  use <- check_choice(use, cor_uses, "use")
  threads <- check_threads(threads)
  largest <- check_top(top) == "largest"
  has_columns <- function(data) length(dim(data)) == 2
  if (is.null(y) && !has_columns(x)) abort("Give `y` too, or a matrix or data frame as `x`.")

  read <- if (has_columns(x) || has_columns(y)) as_column_sets else as_pairs
  data <- read(x, y, if (!missing(digits)) check_digits(digits))
  if (missing(top)) hint_at_top(list(method), data$x, data$y)
  if (use == "all.obs" && (anyNA(data$x) || anyNA(data$y))) {
    abort("The data have missing values, which use = \"all.obs\" does not allow.")
  }
  if (has_too_few_rows(data, use)) return(no_coefficients(data$x, data$y))
  correlate <- if (is.matrix(data$x)) correlate_columns else correlate_vectors
  result <- correlate(data$x, data$y, method, largest, use, threads)
  if (anyNA(result) && any(is.nan(result))) {
    warn(
      "A variable is constant among the complete pairs, or its scores are,
      so its coefficient is NA."
    )
    result[is.nan(result)] <- NA
  }
  if (is.null(y)) with_unit_diagonal(result, use, largest) else result
}

# As in cor(), fewer than two rows give NA, but "complete.obs" needs one.
has_too_few_rows <- function(data, use) {
  rows <- NROW(data$x)
  if (use %in% c("complete.obs", "na.or.complete") && (anyNA(data$x) || anyNA(data$y))) {
    rows <- sum(stats::complete.cases(data$x, data$y))
  }
  if (rows == 0 && use == "complete.obs") check_enough(0, NROW(data$x), "The data", "rows")
  rows < 2
}

no_coefficients <- function(x, y) {
  if (!is.matrix(x)) return(NA_real_)
  result <- matrix(NA_real_, ncol(x), ncol(y))
  if (!is.null(c(colnames(x), colnames(y)))) dimnames(result) <- list(colnames(x), colnames(y))
  result
}

# cor(x) has 1 on its diagonal even for a constant or incomplete column, where cor(x, x) has NA.
with_unit_diagonal <- function(result, use, largest) {
  if (use == "pairwise.complete.obs" || largest[1] != largest[2]) return(result)
  unknown <- which(is.na(diag(result)))
  if (length(unknown) > 0) result[cbind(unknown, unknown)] <- 1
  result
}

as_column_sets <- function(x, y, digits = NULL) {
  given <- list(x = x, y = y)
  x <- as_columns(x, "x", digits)
  y <- if (is.null(y)) x else as_columns(y, "y", digits)
  if (nrow(x) != nrow(y)) {
    abort(
      "`x` and `y` must have the same number of rows, not %s and %s.", show_count(nrow(x)),
      show_count(nrow(y))
    )
  }
  if (as.double(ncol(x)) * ncol(y) > 1e9) {
    abort(
      "The result would be %s by %s, past the limit of 1e9 entries.
      Pass blocks of columns as `x` and `y`.",
      show_count(ncol(x)), show_count(ncol(y))
    )
  }
  check_alignment(given)
  list(x = x, y = y)
}

# Here and below, NA comes from missing values and NaN from a constant.
correlate_vectors <- function(x, y, method, largest, use, threads) {
  if (!anyNA(x) && !anyNA(y)) {
    return(cpp_coefficient(scores_for(method, length(x)), x, y, largest, threads))
  }
  if (use == "everything") return(NA_real_)
  correlate <- function() {
    pairs <- complete_pairs(list(x = x, y = y))
    correlate_vectors(pairs$x, pairs$y, method, largest, use, threads)
  }
  if (use == "complete.obs") {
    correlate()
  } else {
    tryCatch(correlate(), wtest_too_few = function(e) NA_real_)
  }
}

correlate_columns <- function(x, y, method, largest, use, threads) {
  result <- no_coefficients(x, y)
  is_square <- identical(x, y)
  rows <- if (use %in% c("complete.obs", "na.or.complete")) stats::complete.cases(x, y) else TRUE
  if (!all(rows)) {
    x <- x[rows, , drop = FALSE]
    y <- y[rows, , drop = FALSE]
  }

  whole_x <- complete_columns(x)
  whole_y <- complete_columns(y)
  if (any(whole_x) && any(whole_y)) {
    x_part <- take_columns(x, whole_x)
    y_part <- if (is_square) x_part else take_columns(y, whole_y)
    result[whole_x, whole_y] <- cpp_correlations(
      scores_for(method, nrow(x)), x_part, y_part, largest, threads
    )
  }
  if (use == "pairwise.complete.obs") {
    for (k in which(!outer(whole_x, whole_y, "&"))) {
      cell <- arrayInd(k, dim(result))
      result[k] <- correlate_vectors(x[, cell[1]], y[, cell[2]], method, largest, use, threads)
    }
  }
  result
}

complete_columns <- function(x) if (anyNA(x)) colSums(is.na(x)) == 0 else rep(TRUE, ncol(x))

take_columns <- function(x, wanted) if (all(wanted)) x else x[, wanted, drop = FALSE]
