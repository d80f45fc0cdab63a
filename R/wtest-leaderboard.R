#' Which ranker is best?
#'
#' Scores several rankers, such as metrics, models or search systems, against one reference, and
#' says which of them could be the best. The ranker with the highest coefficient may owe its place
#' to luck, so each gets a confidence interval for its rank.
#'
#' A ranker's true rank is the place that it would take if each estimate were averaged over all
#' samples of this size. With probability `conf.level`, the rank intervals contain all the true
#' ranks at once. So `rank.low == 1` means that a ranker could be the best, and the chance that a
#' best one is ruled out is at most `1 - conf.level`.
#'
#' The rank intervals come from a permutation test of every pair of rankers. Its time grows with the
#' items times the square of the rankers.
#'
#' 1. For each pair, the difference of the coefficients is taken on Fisher's scale, and divided by
#'    its standard error from the influence formula; see [wranktest-intervals].
#' 2. The rankers are made equally good by a *shuffle*: the ranks that they gave to an item are
#'    dealt out among them at random. The items are then ranked again, and each ranker keeps its own
#'    number of ties. If whole blocks are resampled, a block's coefficients are dealt out instead.
#' 3. A difference is significant if few shuffles have so large a one in any pair. The significant
#'    pairs are set aside and the rest are tested again, until no more pass (Romano and Wolf 2005).
#' 4. A ranker's interval follows from how many others it beats, and how many beat it (Mogstad,
#'    Romano, Shaikh and Wilhelm 2024).
#'
#' The interval for each estimate is that of [wtest()], and is for that ranker alone. Do not compare
#' rankers by these intervals. Their estimates are correlated, so two intervals may overlap although
#' one ranker is clearly better. `summary()` has an interval for each difference.
#'
#' To rank systems by their means over prompts, give `average.by = system, cluster = prompt`.
#' [wranktest-studies] explains those, and `weights`.
#'
#' Too few items to tell rule out no one, and a warning of class `wtest_size` says when no
#' difference could have been significant. A ranker that errs seldom but grossly looks too good in a
#' sample that lacks its errors, which no test can allow for. `vignette("accuracy", "wranktest")`
#' has the simulated error rates.
#'
#' @section Missing values:
#' Rankers can be compared only on the same items. An item that is missing in any of them is dropped
#' for all, and so is a block in which any has no coefficient. The printout counts both. If some
#' rankers make the others lose a block, or over a tenth of the items (half, with two rankers), a
#' warning of class `wtest_dropped` names them.
#'
#' @inheritParams wtest
#' @param x Vector of any type that [wtest()] takes: the reference. Or a formula such as
#'   `human ~ bleu + chrf | system`, in which `.` stands for all the other columns.
#' @param y Matrix, data frame or list with 2 to 1,000 rankers of the same items, each under a name
#'   of its own. After a formula, its data.
#' @param ... Must be empty.
#' @param top String. `"largest"` if large values are the top, or `"smallest"`. Give two strings if
#'   the reference and the rankers differ, or name those that do, as in `c(error = "smallest")`.
#' @param conf.level Number above 0.5 and below 1. The level of the intervals and of the ranks.
#' @param nboot Integer, from 100 to 1e7. The number of shuffles, and of bootstrap resamples. A
#'   p-value is at least `1 / (nboot + 1)`.
#' @param simultaneous Logical. `TRUE` gives rank intervals that hold for all the rankers at once.
#'   `FALSE` gives each a narrower one that holds for it alone, from the pairs that it is in. That
#'   suits a ranker that was chosen before seeing the data.
#' @return A data frame of class `wtest_leaderboard` with a row for each ranker, best first, which
#'   [plot()][plot.wtest_leaderboard] draws:
#' \describe{
#'   \item{`ranker`, `n`}{Its name, and the number of items used.}
#'   \item{`estimate`, `conf.low`, `conf.high`}{Its coefficient with the reference, and the
#'     interval for that.}
#'   \item{`rank`, `rank.low`, `rank.high`}{Its place, which equal estimates share, and the interval
#'     for its true place.}
#'   \item{`p.adjusted`}{The p-value for the hypothesis that this ranker is as good as the best. Any
#'     ranker above it could be the true best, so this is the smallest of its adjusted p-values
#'     against those. That allows for the leader having been picked from the data. It is at most
#'     `1 - conf.level` exactly when `rank.low` is above 1, and is 1 for the leader.}
#' }
#' `summary()` of it has the data frame `differences`, with a row for each pair of rankers:
#' `better`, `worse`, `estimate`, `conf.low`, `conf.high` and `p.adjusted`. The intervals are made
#' as in [wtest_compare()], but they and the p-values hold for all the pairs at once, whatever
#' `simultaneous` is.
#' @references Romano, J. P. and Wolf, M. (2005). Exact and approximate stepdown methods for
#'   multiple hypothesis testing. *Journal of the American Statistical Association*, 100, 94-108.
#'
#'   Mogstad, M., Romano, J. P., Shaikh, A. M. and Wilhelm, D. (2024). Inference for ranks
#'   with applications to mobility across neighbourhoods and academic achievement across countries.
#'   *Review of Economic Studies*, 91, 476-518.
#' @seealso [wtest_compare()] for two rankers that were chosen in advance.
#' @examples
#' # Which of their ratings says most about whether judges should be retained?
#' set.seed(1)
#' board <- wtest_leaderboard(RTEN ~ ., USJudgeRatings)
#' board
#' plot(board)
#' head(summary(board)$differences)
#'
#' # Within each month, what is the best guide to high ozone? For wind, it is the calm days.
#' wtest_leaderboard(Ozone ~ Temp + Wind + Solar.R | Month, airquality, top = c(Wind = "smallest"))
#' @export
wtest_leaderboard <- function(x, y, method = "topdown", ..., data, subset, top = "largest",
                              block = NULL, block.weights = c("size", "equal"),
                              resample = c("items", "blocks"), conf.level = 0.95, nboot = 2000,
                              na.action = na.omit, digits = Inf, threads = NULL, id = NULL,
                              simultaneous = TRUE,
                              conf.method = c("auto", "influence", "bootstrap", "percentile"),
                              cluster = NULL, weights = NULL, average.by = NULL) {
  input <- test_input()
  check_no_dots(...)
  method <- as_statistic(method)
  asked <- check_resampling(conf.level, nboot %||% 2000, threads, conf.method = conf.method)
  check_flag(simultaneous, "simultaneous")
  blocking <- check_blocking(has_blocks(input), block.weights, resample)
  sample <- read_sample(input, board_shape(asked$nboot), list(method))
  check_study(sample$study, blocking)
  labels <- sample$labels
  panel <- sample_panel(sample, method, blocking, asked$threads, labels[-1])
  check_coefficients(panel, sample)
  warn_about_lost_blocks(panel)
  panel <- with_pairs(panel, order(-panel_means(panel)))
  draws <- panel_draws(panel, asked)
  shuffled <- shuffle_rankers(panel, draws, asked$threads)
  found <- panel_intervals(panel, asked, draws)
  caveat <- comparison_caveat(panel, shuffled, asked)
  if (is.na(caveat)) warn_about_intervals(found, colnames(panel$y))
  warn_test_size(caveat, "The ranks and the intervals")
  estimates <- unname(panel_means(panel))
  board <- data.frame(
    ranker = colnames(panel$y), n = panel_size(panel), estimate = estimates, conf.low = found$low,
    conf.high = found$high,
    rank = vapply(estimates, function(own) 1L + sum(estimates > own + rounding_error), 0L),
    rank_intervals(shuffled, asked$level, simultaneous)
  )
  about <- c(
    list(
      method = sub(" test", " leaderboard", test_title(method), fixed = TRUE),
      symbol = method$symbol, reference = labels[1], block.name = sample$within,
      conf.level = asked$level, nboot = asked$nboot, n.dropped = sample$dropped,
      n.rankers = nrow(board), best = board$ranker[board$rank.low == 1],
      top = shown_top(stats::setNames(sample$top, labels)), format = object_format,
      simultaneous = simultaneous, conf.method = unique(found$rule),
      differences = ranker_differences(panel, shuffled, asked)
    ),
    block_counts(panel, blocking)
  )
  about <- with_study_fields(about, sample$study)
  structure(board, about = about, class = c("wtest_leaderboard", "data.frame"))
}

board_shape <- function(nboot) {
  check_rankers <- function(sample) {
    check_board_size(length(check_distinct_rankers(sample$own[-1], "y")), nboot)
    sample
  }
  arrange <- function(left, right) {
    check_ranker_terms(left, right, length(right) >= 2, "two or more")
    list(x = left[[1]], y = right)
  }
  usage <- "Give a reference `x` and its rankers `y`, or a formula."
  new_shape(
    list(x = read_column, y = read_columns), usage, arrange, block = "block",
    prepare = check_rankers, unit = "items", noun = "ranker"
  )
}

check_board_size <- function(rankers, nboot) {
  if (rankers < 2) {
    abort(
      "`y` must hold two or more rankers, as the columns of a matrix or data frame, or in a list.
      For one, use wtest()."
    )
  }
  if (rankers > 1000) {
    abort(
      "There are %s rankers, past the limit of 1,000. Pick the best on other data first, or use
      wtest_pairwise() with `y` and `conf.int` for an interval of each.",
      show_count(rankers), class = "wtest_too_large"
    )
  }
  if (rankers * nboot > 1e8) {
    abort(
      "`nboot` can be at most %s for %s rankers.", show_count(1e8 %/% rankers), show_count(rankers),
      class = "wtest_too_large"
    )
  }
}

# Every ranker must have an estimate.
check_coefficients <- function(panel, sample) {
  is_constant <- is_constant_column(panel)
  if (any(is_constant)) {
    abort(
      "`%s` is constant among the complete items, so it ranks nothing.%s",
      sample$shown[is_constant][1], if (is_constant[1]) "" else " Leave it out."
    )
  }
  if (length(used_blocks(panel)) > 0) return(invisible())
  lacking <- colSums(!is.na(panel$estimates)) == 0
  if (any(lacking) && !all(lacking)) {
    abort(
      "`%s` has no coefficient%s. Leave it out.", sample$shown[-1][lacking][1],
      if (is.null(panel$labels)) " with these scores and ties" else " in any block"
    )
  }
  if (is.null(panel$labels)) abort("With these scores and ties, no ranker has a coefficient.")
  abort(
    "No block has a coefficient for every ranker, as each is too small or has a constant one. %s",
    advice_on_blocks(sample)
  )
}

#' @rdname plot.wtest_leaderboard
#' @export
print.wtest_leaderboard <- function(x, digits = 3, ...) {
  about <- attr(x, "about")
  if (!is_intact_board(x)) return(NextMethod())
  digits <- check_whole(digits, "digits", 1, 15)
  level <- paste0(format(100 * about$conf.level), "%")
  number <- function(values) format_coefficients(values, digits)
  shown <- data.frame(
    x$rank, format(shorten(x$ranker, 40)), number(x$estimate),
    paste(
      format(number(x$conf.low), justify = "right"), "to",
      format(number(x$conf.high), justify = "right")
    ),
    rank_ranges(x), ifelse(x$rank == 1, "", sprintf("%.2g", x$p.adjusted))
  )
  names(shown) <- c("rank", "", about$symbol, paste(level, "interval"), "true rank", "p.adjusted")
  cat("", strwrap(about$method, prefix = "\t"), "", sep = "\n")
  cat("reference: ", within_blocks(about$reference, about$block.name), "\n\n", sep = "")
  print(shown, row.names = FALSE)
  best <- show_list(about$best, 20)
  writeLines(c(
    "",
    strwrap(exdent = 2, if (length(about$best) == 1) {
      sprintf("the best, with %s confidence: %s", level, best)
    } else {
      sprintf("could be the best, with %s confidence: %s", level, best)
    }),
    sprintf("n = %s, with %s resamples", show_count(x$n[1]), show_count(about$nboot)),
    if (isFALSE(about[["simultaneous"]])) "true ranks: for each ranker alone, and not all at once",
    describe_rule(about[["conf.method"]]), describe_top(about$top), describe_blocks(about),
    describe_study(about), describe_dropped(about), ""
  ))
  invisible(x)
}

# Whether it is still a leaderboard: rows may have been removed, but no columns.
is_intact_board <- function(x) {
  columns <- c(
    "ranker", "n", "estimate", "conf.low", "conf.high", "rank", "rank.low", "rank.high",
    "p.adjusted"
  )
  !is.null(attr(x, "about")) && identical(names(x), columns) && nrow(x) > 0 && !anyNA(x$rank)
}

# Returns its attribute `about`.
check_intact_board <- function(x, name) {
  if (is_intact_board(x)) return(attr(x, "about"))
  abort("`%s` must be a leaderboard with all its columns, and at least one row.", name)
}

rank_ranges <- function(x) {
  ifelse(x$rank.low == x$rank.high, x$rank.low, paste(x$rank.low, "to", x$rank.high))
}
