#' Tests for all pairs of columns
#'
#' Which columns agree with each other? Tests every pair of columns, as [wtest()] does, and returns
#' a row for each pair, with p-values adjusted for the number of tests. Each pair uses its own
#' complete rows. For the results as matrices, see [wtest_matrix()].
#'
#' The pairs share a limited budget of computation, which goes where the p-values are small. A
#' message of class `wtest_rationed` says if any p-value is less accurate than [wtest()] would make
#' it. Setting `nsim` can hide discoveries, as no Monte Carlo p-value is then below
#' `1 / (nsim + 1)`. [wranktest-p-values] has the details.
#'
#' A pair's p-value does not depend on the order of the rows or columns. The other columns
#' affect it only through its share of the budget.
#'
#' @section Columns in both x and y:
#' A column of `y` with the same name and values as a column of `x` is taken to be that column. It
#' is not tested against itself: that row has its coefficient, and `NA` for the p-values. If two
#' such columns meet both ways round and the statistic is symmetric, both rows are kept, but they
#' count as one test in the adjustment.
#'
#' @section Intervals and blocks:
#' With `conf.int = TRUE`, each pair that is returned gets the interval of [wtest()]. It is for that
#' pair alone, and is not adjusted for the number of pairs or for their selection by `max.p`.
#'
#' With `null.value`, `resample = "blocks"`, `cluster` or `weights`, each p-value comes from the
#' pair's interval, as in [wtest()], and those are what is adjusted. From the bootstrap they are at
#' least `1 / (nboot + 1)`, so many pairs need a larger `nboot`, or `conf.method = "influence"`. A
#' warning of class `wtest_floor` says when that floor hides a discovery. [wranktest-studies] has
#' the limits of a table with clusters, weights or covariates.
#'
#' With `block`, each pair is tested within blocks as by [wtest()], on its own complete rows and in
#' the blocks where it has a coefficient. Rows without a block are dropped.
#'
#' Pairs with the same complete rows share their resamples. Within blocks they are computed one at a
#' time, which is slow. A table is refused if its intervals could take over about a minute, or if it
#' has blocks and more than 20,000 pairs.
#'
#' @inheritParams wtest
#' @param x Matrix or data frame, of the types that [wtest()] takes, or a sparse matrix from the
#'   Matrix package, which is never made dense as a whole. If `y` is given, it may be a vector. Or a
#'   formula with its data: `~ a + b + c` for all pairs, or `y ~ a + b` for one column against
#'   others, with any blocks after a bar.
#' @param na.action Function, or its name, or `NULL`. By default each pair keeps its own rows.
#'   With `na.omit`, a row that is incomplete in any column is dropped for all. A formula follows
#'   `options(na.action)`, unless that is `na.omit` or `na.exclude`.
#' @param adjust String. One of [stats::p.adjust.methods]. `"hommel"` takes up to 200,000 tests.
#' @param ... Must be empty.
#' @param y `NULL`, to test the columns of `x` against each other, or a vector, matrix or data frame
#'   with as many rows, to test each column of `x` against each of `y`.
#' @param max.p Number above 0 and at most 1. Only the rows whose `p.adjusted` is at most this are
#'   returned. The adjustment still counts all the tests. This saves memory, as the other rows are
#'   never stored, except for `adjust = "hommel"`.
#' @param backend String. `"threads"` works in this session. `"future"` sends batches of pairs to
#'   the current `future::plan()`, with one thread each unless `threads` is given. Both give the
#'   same table, after [set.seed()] if it draws random numbers.
#' @param min.p Number from 0 to below 1, and below `max.p`. Work on a pair stops once its p-value
#'   is known to be at most this. Every such p-value is reported as `min.p`, with `p.bound = TRUE`,
#'   and adjusted as if it were that large, so the adjustment stays valid. Choose it well below
#'   0.05 divided by the number of tests; a warning of class `wtest_min_p` says if it is too large.
#' @return A data frame of class `wtest_pairwise` with a row for each pair, and at most 25 million
#'   rows. `x` and `y` name the columns; without `y`, the earlier one is x. If the statistic is not
#'   symmetric, x is the reference. `p.adjusted` is the adjusted p-value. `n`,
#'   `estimate`, `statistic`, `p.value`, `log.p`, `mc.se`, `distribution`, `log.p.se` and `p.bound`
#'   are as in [wtest()]. A pair that cannot be tested, as it has too few rows or a constant column,
#'   gets `NA` with a warning and does not count in the adjustment. Intervals add the columns
#'   `conf.low` and `conf.high`, and a p-value that comes from them adds `p.independence`, except
#'   with `cluster` or `weights`.
#' @references Meijer, R. J., Krebs, T. J. P. and Goeman, J. J. (2019). Hommel's procedure in linear
#'   time. *Biometrical Journal*, 61, 73-82.
#' @examples
#' # Which crime rates pick out the same states?
#' wtest_pairwise(USArrests)
#'
#' # One column against the others, keeping only the significant pairs
#' wtest_pairwise(Fertility ~ ., swiss, method = "spearman", max.p = 0.01)
#'
#' # Within species, with intervals
#' set.seed(1)
#' wtest_pairwise(iris[1:4], "spearman", block = iris$Species, conf.int = TRUE)
#' @export
wtest_pairwise <- function(x, method = "topdown", adjust = "holm",
                           alternative = c("two.sided", "greater", "less"), top = "largest",
                           distribution = c("auto", "exact", "saddlepoint", "montecarlo",
                                            "asymptotic", "multilevel", "importance"),
                           nsim = NULL, threads = NULL, ..., digits = Inf, y = NULL, max.p = 1,
                           backend = c("threads", "future"), min.p = 0, conf.int = FALSE,
                           conf.level = 0.95, nboot = NULL, block = NULL,
                           block.weights = c("size", "equal"), resample = c("items", "blocks"),
                           id = NULL, data, subset, na.action = NULL, reference = NULL,
                           conf.method = c("auto", "influence", "bootstrap", "percentile"),
                           null.value = NULL, cluster = NULL, weights = NULL, average.by = NULL,
                           covariates = NULL, covariate.model = c("probit", "linear")) {
  input <- test_input()
  if (is.numeric(method) || is.data.frame(method) || isS4(method)) {
    abort("`method` must be a statistic. To test `x` against other data, name them: y = ...")
  }
  method <- as_statistic(method)
  check_no_dots(...)
  adjust <- check_choice(adjust, stats::p.adjust.methods, "adjust")
  max_p <- check_number(max.p, "max.p", "a number above 0 and at most 1", max.p > 0 & max.p <= 1)
  engine <- table_engine(alternative, distribution, nsim, threads, backend, min.p, max_p)
  blocking <- check_blocking(has_blocks(input), block.weights, resample)
  data <- table_data(input, method, blocking, engine)
  asked <- check_table_intervals(
    if (!missing(conf.int)) conf.int, conf.level, nboot, conf.method, null.value, data, engine
  )
  data <- with_shared_columns(data, method)
  tested_p <- if (isTRUE(asked$is_stated)) 1 else max_p
  if (tested_p == 1) check_interval_count(pair_count(data), data, method, asked)
  table <- test_all_pairs(data, method, engine, adjust, tested_p)
  if (table$rationed > 0) {
    inform("%s.", describe_rationing(table$rationed), class = "wtest_rationed")
  }
  rows <- with_self_estimates(table$rows, data, method, engine$threads)
  rows <- with_table_intervals(rows, data, method, asked, adjust)
  if (max_p < tested_p) rows <- lapply(rows, `[`, which(rows$p.adjusted <= max_p))
  about <- c(
    if (!is.null(asked)) c(about_intervals(rows, asked), alternative = engine$alternative),
    if (!is_symmetric_for(method, data)) list(reference = "x")
  )
  about <- with_table_study(about, data)
  structure(labelled_table(rows, data), about = about, class = c("wtest_pairwise", "data.frame"))
}

#' @export
print.wtest_pairwise <- function(x, ...) {
  NextMethod()
  about <- attr(x, "about")
  writeLines(as.character(c(
    describe_reference(about), describe_table_study(about), describe_table_intervals(about)
  )))
  invisible(x)
}

table_engine <- function(alternative, distribution, nsim, threads, backend, min_p, max_p = 1) {
  allowed <- sprintf("a number from 0 to below %s", if (max_p < 1) "`max.p`" else 1)
  min_p <- check_number(min_p, "min.p", allowed, min_p >= 0 & min_p < max_p)
  backend <- check_choice(backend, c("threads", "future"), "backend")
  engine <- check_engine(distribution, nsim, threads %||% if (backend == "future") 1)
  c(engine, alternative = check_alternative(alternative), backend = backend, min_p = min_p)
}

labelled_table <- function(rows, data) {
  rows$x <- data$labels[[1]][rows$x]
  rows$y <- data$labels[[2]][rows$y]
  list2DF(rows[c(
    "x", "y", "n", "estimate", "statistic", "p.value", "p.adjusted", "log.p", "mc.se",
    "distribution", "log.p.se", "p.bound",
    intersect(c("conf.low", "conf.high", "p.independence"), names(rows))
  )])
}
