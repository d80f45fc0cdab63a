#' The power of rank tests, by simulation
#'
#' How likely is a test to detect the dependence that you expect? This simulates data from a model
#' and counts how often each test rejects.
#'
#' It does so for every combination of sample size and model parameters, which is called a cell.
#' Within a cell, all the statistics see the same samples. Critical values are exact where that is
#' cheap, and otherwise come from a safe approximation or from 20 times `nsim` permutations.
#'
#' @section Designs:
#' `"observed"` applies the tests as an analyst would. Use it to plan a study.
#'
#' `"published"` is only for reproducing the tables of Shieh, Bai and Tsai. It contaminates exactly
#' the `floor((n + 1) * p)` top items of \eqn{X^*} in [wm_contamination()]. Weighted statistics then
#' weigh the items by their rank in \eqn{X^*}, before the contamination, which no analyst can see.
#'
#' If a weighted statistic was given no cut, `"observed"` uses its default of 0.2, as [wtest()]
#' would, but `"published"` uses the model's `p`. The result then has a column `cut` with the one
#' used. To compare the two designs, give the statistic a cut.
#'
#' @inheritParams wtest
#' @param n Integer vector of sample sizes, from 2 to 1e7.
#' @param model A model from a `wm_*()` function. Parameters with several values make a grid. Ties
#'   in the samples of a custom model are broken at random, with a warning.
#' @param methods List of statistics or their names, or a character vector. Its names label the
#'   rows.
#' @param alternative String. The default, `"greater"`, is the one-sided test of agreement, whereas
#'   [wtest()] is two-sided by default. To plan for that test, give `"two.sided"`.
#' @param alpha Number above 0 and below 1. The level of the tests.
#' @param nsim Integer. The number of samples in each cell.
#' @param randomize Logical. Use the randomised test of [wtest_critical()], so that every test has
#'   size `alpha`? If not, the size is at most `alpha`.
#' @param design String, `"observed"` or `"published"`; see below.
#' @param backend String. `"threads"` runs each cell in threads. `"future"` sends the cells to the
#'   current `future::plan()`, with one thread each unless `threads` is given. After [set.seed()]
#'   both give the same numbers. If the model has functions of your own, the variables that they use
#'   are sent with them. Under `"future"`, it is an error for such a function to use a connection or
#'   to change a variable outside itself.
#' @return A data frame of class `wtest_power`, with `n`, the model's parameters, `method`, `power`
#'   and its standard error `se`. Where a statistic keeps too few items, `power` is `NA`, with a
#'   warning. [plot()][plot.wtest_power] draws the curves.
#' @inherit wr_weighted_spearman references
#' @examples
#' set.seed(1)
#' power <- wtest_power(c(10, 20, 40), wm_mardia(0.5), c("topdown", "spearman"), nsim = 1000)
#' power
#' plot(power)
#' @export
wtest_power <- function(n, model, methods = "topdown", alpha = 0.05, alternative = "greater",
                        nsim = 5000, randomize = TRUE, design = c("observed", "published"),
                        backend = c("threads", "future"), threads = NULL) {
  n <- check_whole(n, "n", 2, 1e7, check_numbers)
  backend <- check_choice(backend, c("threads", "future"), "backend")
  study <- new_study(model, methods, alpha, alternative, nsim, randomize, design, threads)
  parameters <- model_grid(study$model)
  rows <- expand.grid(parameters = seq_len(nrow(parameters)), n = n)
  grid <- cbind(n = rows$n, parameters[rows$parameters, , drop = FALSE])

  cells <- plan_cells(study, grid)
  outcomes <- if (backend == "future") {
    run_cells_in_futures(cells, threads %||% 1)
  } else {
    run_cells(cells, study$threads)
  }
  result <- cbind(
    grid[rep(seq_along(cells), each = length(study$methods)), , drop = FALSE],
    method = names(study$methods), do.call(rbind, lapply(outcomes, `[[`, "power"))
  )
  if (any(vapply(study$methods, function(method) isTRUE(method$has_default_cut), TRUE))) {
    cut_of <- function(method, k) as_studied(method, result[["p"]][k], study)$args[["p"]] %||% NA
    result$cut <- mapply(cut_of, study$methods, seq_len(nrow(result)), USE.NAMES = FALSE)
  }
  if (anyNA(result$power)) {
    warn("Some powers are NA, as at that `n` the statistic keeps too few items or is constant.")
  }
  if (any(vapply(outcomes, `[[`, TRUE, "has_ties"))) {
    warn("The samples of `model` have ties, which were broken at random.")
  }
  structure(
    result, row.names = seq_len(nrow(result)), alpha = study$alpha,
    class = c("wtest_power", "data.frame")
  )
}

new_study <- function(model, methods, alpha, alternative, nsim, randomize, design, threads) {
  study <- list(
    model = check_model(model), methods = as_statistics(methods),
    alpha = check_probability(alpha, "alpha"), alternative = check_alternative(alternative),
    nsim = check_nsim(nsim), randomize = check_flag(randomize, "randomize"),
    is_published = check_choice(design, c("observed", "published"), "design") == "published",
    threads = check_threads(threads)
  )
  if (study$is_published && is.null(study$model$parameters[["p"]])) {
    abort("design = \"published\" needs a `model` from wm_contamination() with `p`.")
  }
  if (study$is_published && any(vapply(study$methods, is_both_ends, TRUE))) {
    abort("design = \"published\" has no tests of both ends. Leave `design` out.")
  }
  study
}

# A cell has all that a worker needs. Cells with the same n and cut share their tests.
plan_cells <- function(study, grid) {
  seeds <- sample.int(.Machine$integer.max, nrow(grid))
  keys <- paste(grid$n, if (study$is_published) grid[["p"]])
  tests <- lapply(
    match(unique(keys), keys),
    function(k) lapply(study$methods, plan_test, grid$n[k], grid[["p"]][k], study)
  )
  lapply(seq_len(nrow(grid)), function(k) {
    list(
      n = grid$n[k], model = model_at(study$model, grid[k, , drop = FALSE]),
      tests = tests[[match(keys[k], unique(keys))]], is_published = study$is_published,
      nsim = study$nsim, seed = seeds[k], generator = RNGkind()
    )
  })
}

# The statistic as the design uses it: "published" replaces a default cut by the model's `p`.
as_studied <- function(method, p, study) {
  if (study$is_published && isTRUE(method$has_default_cut)) with_cut(method, p = p) else method
}

# The `design` and the null `moments` of a statistic for n items without ties. NULL if its cut keeps
# too few of them, or if it is constant.
untied_statistic <- function(method, n) {
  design <- tryCatch(untied_design(method, n), wtest_too_few = function(e) NULL)
  if (is.null(design)) return(NULL)
  moments <- cpp_describe(design, NULL)
  if (!moments$is_constant) list(design = design, moments = moments)
}

# A statistic with its rule for rejecting, or NULL if there is no such test at this n.
plan_test <- function(method, n, p, study) {
  untied <- untied_statistic(as_studied(method, p, study), n)
  if (is.null(untied)) return(NULL)
  design <- untied$design
  moments <- untied$moments

  engine <- list(
    distribution = "auto", nsim = min(max(20 * study$nsim, 2e4), 2e7), threads = study$threads,
    budget = 5e7
  )
  # By Chebyshev's inequality, no critical value lies further out.
  law <- null_law(design, moments, engine, count = 40, reach = moments$sd * sqrt(2 / study$alpha))
  rule <- critical_table(law, study$alpha, study$alternative, 1, study$threads)
  is_plain_curve <- !study$randomize && law$kind == "curve"
  list(
    design = design, boundaries = if (is_plain_curve) rule$critical else rule$boundary,
    is_upper = rule$tail == "upper", probability = rule$probability * study$randomize,
    place_weights = if (study$is_published) design$scores$weights,
    scores = if (study$is_published) design$scores$plain
  )
}
