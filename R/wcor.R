#' Rank correlation coefficients and matrices
#'
#' How well do two rankings agree? Gives the coefficient alone, for two variables or for all pairs
#' of columns, as [stats::cor()] does. For p-values too, use [wtest()] or [wtest_matrix()].
#'
#' @inheritParams wtest
#' @param x Vector, matrix or data frame, of the types that [wtest()] takes, or a sparse
#'   matrix from the Matrix package, which is never made dense as a whole. Or a formula with its
#'   data: `~ a + b + c` for all pairs, or `y ~ a + b` for one column against others.
#' @param y `NULL`, to correlate the columns of `x` with each other, or a vector, matrix or data
#'   frame with as many rows as `x`.
#' @param use String: what to do with missing values, as in [stats::cor()]. One of `"everything"`,
#'   `"all.obs"`, `"complete.obs"`, `"na.or.complete"` and `"pairwise.complete.obs"`.
#' @param na.action Function, or its name, or `NULL`. By default `use` decides.
#'   With `na.omit`, a row that is incomplete in any column is dropped for all. A formula follows
#'   `options(na.action)`, unless that is `na.omit` or `na.exclude`.
#' @param ... Must be empty.
#' @return A number for two vectors, or for `y ~ x`. Otherwise a matrix of at most 1e9 entries.
#'   Entry `[i, j]` takes column `i` of `x` as x and column `j` of `y` as y. It is not symmetric if
#'   the statistic is not, and the rows are then the reference. A constant variable gives `NA` with
#'   a warning, and fewer than two rows give `NA`. As in [stats::cor()], if `y` is `NULL` a constant
#'   or incomplete column still has 1 on the diagonal, unless `use` is pairwise.
#' @examples
#' wcor(USArrests$Assault, USArrests$Murder)
#' round(wcor(USArrests), 2)
#' round(wcor(USArrests, method = wr_weighted_spearman(m = 10)), 2)
#' @export
wcor <- function(x, y = NULL, method = "topdown", top = "largest", use = "everything",
                 threads = NULL, ..., digits = Inf, id = NULL, data, subset, na.action = NULL,
                 reference = NULL, weights = NULL, covariates = NULL,
                 covariate.model = c("probit", "linear")) {
  input <- test_input()
  method <- as_statistic(method)
  check_no_dots(...)
  use <- if (missing(use)) use else check_choice(use, cor_uses, "use")
  threads <- check_threads(threads)
  sample <- read_sample(input, cor_shape(input, use), list(method))
  if (use == "all.obs" && (anyNA(sample$x) || anyNA(sample$y))) {
    abort("The data have missing values, which use = \"all.obs\" does not allow.")
  }
  if (!is.null(sample$study)) report_unknown_study(sample$study, use)
  # As in cor(), fewer than two rows give NA, but "complete.obs" needs one.
  rows <- NROW(sample$x)
  if (rows == 0 && use == "complete.obs") check_enough(0, sample$dropped, "The data", "rows")
  result <- if (rows < 2) {
    no_coefficients(sample$x, sample$y %||% sample$x)
  } else if (!is.null(sample$study)) {
    correlate_study(sample, method, use, threads)
  } else if (is.null(dim(sample$x))) {
    correlate_vectors(sample, method, use, threads)
  } else {
    correlate_columns(sample$x, sample$y, method, sample$largest, use, threads)
  }
  if (is.null(sample$y) && rows >= 2) return(with_unit_diagonal(result, use, sample$largest))
  if (length(input$formula) == 3 && length(result) == 1) result[[1]] else result
}

cor_shape <- function(input, use) {
  is_table <- !is.null(input$formula) || is_rankings(input$x) || is_rankings(input$y)
  drops <- use == "complete.obs" || use == "na.or.complete" ||
    use == "pairwise.complete.obs" && !is_table
  complete <- if (drops) c("x", "y")
  if (!is_table && is.null(input$y)) abort("Give `y` too, or a matrix or data frame as `x`.")
  cached(c(is_table, drops), shelf = "shapes", if (is_table) {
    table_shape(check_matrix_size, complete, least = 0)
  } else {
    pair_shape(complete = complete, least = 0)
  })
}

no_coefficients <- function(x, y) {
  if (is.null(dim(x))) return(NA_real_)
  matrix(NA_real_, ncol(x), ncol(y), dimnames = names_of_pairs(x, y))
}

names_of_pairs <- function(x, y) {
  if (!is.null(c(colnames(x), colnames(y)))) list(colnames(x), colnames(y))
}

# cor(x) has 1 on its diagonal even for a constant or incomplete column, where cor(x, x) has NA.
with_unit_diagonal <- function(result, use, largest) {
  if (use == "pairwise.complete.obs" || largest[1] != largest[2]) return(result)
  unknown <- which(is.na(diag(result, names = FALSE)))
  if (length(unknown) > 0) result[cbind(unknown, unknown)] <- 1
  result
}

check_matrix_size <- function(sample) {
  shape <- c(ncol(sample$x), ncol(sample$y %||% sample$x))
  if (prod(shape) <= 1e9) return(sample)
  abort(
    "The result would be %s by %s, past the limit of 1e9 entries. Pass blocks of columns as `x`
    and `y`, or keep only the significant pairs with `max.p` in wtest_pairwise().",
    show_count(shape[1]), show_count(shape[2]), class = "wtest_too_large"
  )
}

warn_constant <- function() {
  warn(
    "A variable is constant among the complete pairs, or its scores are,
    so its coefficient is NA."
  )
}

correlate_vectors <- function(sample, method, use, threads) {
  if (anyNA(sample$x) || anyNA(sample$y)) return(NA_real_)
  # As in a matrix, a pair that missing values leave too short for the statistic's cut gets NA.
  n <- length(sample$x)
  scores <- score_source(method, if (use == "complete.obs") n else n + sample$dropped)(n)
  if (is.null(scores)) return(NA_real_)
  estimate <- cpp_coefficient(scores, sample$x, sample$y, sample$largest, threads)
  if (!is.nan(estimate)) return(estimate)
  warn_constant()
  NA_real_
}

correlate_columns <- function(x, y, method, largest, use, threads, on_constant = warn_constant) {
  if (identical(x, y)) y <- NULL
  if (largest[1] != largest[2]) y <- y %||% x
  side <- if (is_sparse(x) || is_sparse(y)) dense_side(nrow(x)) else max(ncol(x), ncol(y))
  cpp_correlations(
    list(x = x, y = y, largest = largest, side = side), score_source(method, nrow(x)),
    use == "pairwise.complete.obs", names_of_pairs(x, y %||% x), on_constant, threads
  )
}
