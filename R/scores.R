# A statistic is plain data: a name and arguments. Its scores for n items come from the function
# scores_<name>(n, ...), so saved statistics hold no code of ours.
#
# To add a statistic, write one file with wr_<name>(), which calls new_statistic(), and
# scores_<name>(), which calls linear_scores() or pairwise_scores(). A statistic with a form of its
# own, in C++, also defines the list traits_<name>; see form_traits().

# The version of the layout of saved statistics, models, nulls and results.
object_format <- 2L

# `symbol` names the estimate. `own` names the source's own statistic, if it has one.
new_statistic <- function(name, title, symbol, args = list(), own = NULL, depends_on_top = TRUE) {
  statistic <- list(
    name = name, title = title, symbol = symbol, args = args, own = own,
    depends_on_top = depends_on_top, format = object_format
  )
  class(statistic) <- "wtest_statistic"
  statistic
}

# What R must know of a statistic with a form of its own, which has the same name. NULL for others.
#   reads_lists   it takes lists without their universe, and runs from 0 to 1
#   symbol        of the estimate, if it reads lists
#   rank_weights  function(scores, n): the weight of each rank, for plots
form_traits <- function(name) topenv()[[paste0("traits_", name)]]

reads_lists <- function(method) isTRUE(form_traits(method$name)$reads_lists)

# The same for a result that keeps only the symbol of its estimate.
is_overlap_symbol <- function(symbol) {
  forms <- mget(ls(topenv(), pattern = "^traits_"), topenv())
  any(vapply(forms, function(form) isTRUE(form$reads_lists) && form$symbol == symbol, TRUE))
}

statistic_names <- function() sub("^wr_", "", ls(topenv(), pattern = "^wr_"))

as_statistic <- function(method, name = "method") {
  if (is.object(method) && inherits(method, "wtest_statistic")) return(method)
  if (!is.character(method)) return(find_statistic(method, name))
  cached(method, find_statistic(method, name), "statistics")
}

find_statistic <- function(method, name) {
  if (is.numeric(method) && length(method) == 1) {
    if (isTRUE(method > 0 && method <= 1)) {
      abort(
        "`%1$s` must be a statistic, not %2$s. For a persistence, write wr_rbo(%2$s). For the share
        at the top, write wr_weighted_spearman(p = %2$s) or the like.",
        name, show_value(method)
      )
    }
    abort(
      "`%s` must be a statistic, not %s. R reads `m = %s` as `%s`:
      write wr_weighted_kendall(m = %s) or the like.",
      name, show_value(method), method, name, method
    )
  }
  is_name <- is.character(method) && length(method) == 1 && !is.na(method)
  constructor <- method
  if (is_name) constructor <- topenv()[[paste0("wr_", method)]] %||% cor_method(method, name)
  if (!is.function(constructor)) {
    abort(
      "`%s` must be a statistic such as wr_topdown(), or one of %s; not %s.",
      name, show_choices(setdiff(statistic_names(), c("lmp", "scores"))), show_value(method)
    )
  }
  # As with a glm() family, the constructor may be given uncalled.
  statistic <- if (is_name) constructor() else call_user(name, constructor)
  if (is.function(statistic)) {
    abort("`%s` must be a statistic such as wr_topdown(), not a function.", name)
  }
  as_statistic(statistic, name)
}

# A named list of statistics.
as_statistics <- function(methods) {
  if (!is.character(methods) && (!is.list(methods) || is.object(methods))) methods <- list(methods)
  if (length(methods) == 0) abort("`methods` must hold at least one statistic.")
  labels <- if (is.null(names(methods))) character(length(methods)) else names(methods)
  statistics <- lapply(methods, as_statistic, "methods")
  for (k in which(is.na(labels) | labels == "")) {
    labels[k] <- if (is.character(methods[[k]])) methods[[k]] else format(statistics[[k]])
  }
  stats::setNames(statistics, make.unique(labels))
}

# A loop of small tests asks for the same scores again and again. A user's function may have state,
# so only statistics without arguments are remembered.
scores_for <- function(method, n) {
  method <- unclass(method)
  if (length(method$args) == 0 && n <= 1e4) {
    return(cached(list(method$name, n), do.call(paste0("scores_", method$name), list(n))))
  }
  do.call(paste0("scores_", method$name), c(list(n), method$args))
}

# Scores by rank, from the top; see src/statistic/statistic.h. Beyond what the kernels read:
#   unit         turns the value into the source's own statistic
#   weights      of the x ranks, if the statistic is weighted
#   plain        the scores that those weights multiply
#   light_tails  without ties the normal approximation is known to be conservative
# The dots take the settings that only this form reads.
new_scores <- function(form, a, b, scaling, symmetric, divisor = 1, matrix = NULL, unit = 1,
                       precision = .Machine$double.eps, along_y = FALSE, weights = NULL,
                       plain = NULL, light_tails = FALSE, ...) {
  list(
    form = form, a = a, b = b, matrix = matrix, scaling = scaling, symmetric = symmetric,
    divisor = divisor, unit = unit, precision = precision, along_y = along_y, weights = weights,
    plain = plain, light_tails = light_tails, ...
  )
}

# The sum over items of a[rank in x] * b[rank in y], or of several such terms given as lists.
linear_scores <- function(a, b = a, scaling = "correlation", symmetric = identical(a, b), ...) {
  terms <- function(scores) if (is.list(scores)) scores else list(scores)
  new_scores("linear", terms(a), terms(b), scaling, symmetric, ...)
}

matrix_scores <- function(matrix, scaling = "agreement", ...) {
  new_scores("linear", list(), list(), scaling, symmetric = FALSE, matrix = matrix, ...)
}

# The sum over pairs of upper[higher rank] * lower[lower rank] * concordance. NULL is all ones.
pairwise_scores <- function(upper = NULL, lower = NULL, scaling, ...) {
  terms <- function(weights) if (is.null(weights)) list() else list(weights)
  new_scores(
    "pairwise", terms(upper), terms(lower), scaling, symmetric = is.null(c(upper[1], lower[1])), ...
  )
}

# Brings the largest value near 1 without rounding, so that squares neither overflow nor vanish.
to_unit_scale <- function(values) {
  largest <- max(abs(range(values)))
  if (largest == 0) return(values)
  half <- floor(log2(largest)) %/% 2
  values * 2^-half * 2^-half
}

# A user's vector or function(i, n), for ranks 1 to n.
values_by_rank <- function(values, n, name) {
  if (is.function(values)) {
    return(check_returned(call_user(name, values, cpp_ranks(n), as.double(n)), n, name))
  }
  if (length(values) != n) {
    abort(
      "`%s` has %s values, but there are %s items to rank. A function(i, n) fits any number.",
      name, show_count(length(values)), show_count(n), class = "wtest_fixed_length"
    )
  }
  values
}

#' @export
format.wtest_statistic <- function(x, ...) {
  if (isTRUE(x$has_default_cut)) x$args$p <- NULL
  paste0(x$name, format_arguments(x$args))
}

format_arguments <- function(args) {
  show <- function(value) {
    if (inherits(value, c("wtest_model", "wtest_statistic"))) return(format(value))
    if (is.function(value)) return("<function>")
    if (length(value) > 6) return(sprintf("<%s values>", show_count(length(value))))
    deparse1(if (is.numeric(value)) signif(as.vector(value), 4) else value)
  }
  args <- args[!vapply(args, is.null, TRUE)]
  if (length(args) == 0) return("")
  sprintf("(%s)", paste(names(args), "=", vapply(args, show, ""), collapse = ", "))
}

#' @export
print.wtest_statistic <- function(x, ...) {
  cat(sprintf("%s, %s\n  %s\n", x$title, x$symbol, format(x)))
  invisible(x)
}

#' The scores of a linear statistic
#'
#' Shows what a statistic adds up: entry `[i, j]` is the score of an item with rank `i` in x and
#' rank `j` in y, where 1 is the top.
#'
#' @param n Integer, from 2 to 5000. The number of items.
#' @param method A linear statistic from a `wr_*()` function, or its name as a string.
#' @return An `n` by `n` numeric matrix. Scores are defined up to a positive factor and terms in
#'   `i` or `j` alone, none of which changes a test. Those of [wr_lmp()] are not rescaled.
#' @examples
#' round(wtest_scores(4, "topdown"), 2)
#' round(wtest_scores(4, wr_lmp(wm_mardia())), 2)
#' @export
wtest_scores <- function(n, method = "topdown") {
  method <- as_statistic(method)
  scores <- scores_for(method, check_whole(n, "n", 2, 5000))
  if (scores$form != "linear") {
    abort(
      "`method` must be a linear statistic, but %s %s.", format(method),
      if (reads_lists(method)) "has no fixed scores" else "is a sum over pairs of items"
    )
  }
  if (!is.null(scores$matrix)) return(scores$matrix)
  tcrossprod(do.call(cbind, scores$a), do.call(cbind, scores$b))
}
