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
#' The rank intervals come from testing every pair of rankers. Each difference is divided by its
#' bootstrap standard error, with an allowance for skewness and heavy tails. All the rankers share
#' each resample, and the critical value comes from the largest studentised difference in each.
#' Pairs that pass it are set aside and the rest are tested again, until no more pass. This is the
#' step-down method of Mogstad, Romano, Shaikh and Wilhelm (2024).
#'
#' The interval for each estimate is that of [wtest()], and is for that ranker alone. Do not compare
#' rankers by these intervals. Their estimates are correlated, so two intervals may overlap although
#' one ranker is clearly better.
#'
#' A warning of class `wtest_size` says when the intervals may not hold their level. That is when:
#' * there are fewer than 20 items, or fewer than 7 blocks to resample;
#' * few items lie outside the largest ties;
#' * the weights leave only a few items that count; or
#' * the errors of one of the two leading rankers lie in very few items.
#'
#' `vignette("accuracy", "wranktest")` has the simulated error rates.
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
#' @param nboot Integer, from 100 to 1e7. The number of resamples. A p-value is at least
#'   `1 / (nboot + 1)`.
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
#' @references Mogstad, M., Romano, J. P., Shaikh, A. M. and Wilhelm, D. (2024). Inference for ranks
#'   with applications to mobility across neighbourhoods and academic achievement across countries.
#'   *Review of Economic Studies*, 91, 476-518.
#' @seealso [wtest_compare()] for two rankers, where it has more power in small samples.
#' @examples
#' # Which of their ratings says most about whether judges should be retained?
#' set.seed(1)
#' board <- wtest_leaderboard(RTEN ~ ., USJudgeRatings)
#' board
#' plot(board)
#'
#' # Within each month, what is the best guide to high ozone? For wind, it is the calm days.
#' wtest_leaderboard(Ozone ~ Temp + Wind + Solar.R | Month, airquality, top = c(Wind = "smallest"))
#' @export
wtest_leaderboard <- function(x, y, method = "topdown", ..., data, subset, top = "largest",
                              block = NULL, block.weights = c("size", "equal"),
                              resample = c("items", "blocks"), conf.level = 0.95, nboot = 2000,
                              na.action = na.omit, digits = Inf, threads = NULL, id = NULL) {
  input <- test_input()
  check_no_dots(...)
  settings <- check_resampling(method, conf.level, nboot %||% 2000, threads)
  blocking <- check_blocking(has_blocks(input), block.weights, resample)
  sample <- read_sample(input, board_shape(settings$nboot), list(settings$method))
  labels <- sample$labels
  panel <- sample_panel(sample, settings$method, blocking, settings$threads, labels[-1])
  check_coefficients(panel, sample)
  warn_about_lost_blocks(panel)
  has_few_resamples <- allowed_draws(1 - settings$level, settings$nboot) == 0
  caveat <- if (has_few_resamples) few_resamples else panel_caveat(panel)
  board <- rank_rankers(panel, settings$level, settings$nboot, settings$threads, is.null(caveat))
  warn_test_size(caveat, "The ranks and the intervals")
  about <- c(
    list(
      method = sub(" test", " leaderboard", test_title(panel$method), fixed = TRUE),
      symbol = panel$method$symbol, reference = labels[1], block.name = sample$within,
      conf.level = settings$level, nboot = settings$nboot, n.dropped = sample$dropped,
      n.rankers = nrow(board), best = board$ranker[board$rank.low == 1],
      top = shown_top(stats::setNames(sample$top, labels)), format = object_format
    ),
    block_counts(panel, blocking)
  )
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
    describe_top(about$top), describe_blocks(about), describe_dropped(about), ""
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
