#' Test whether two ranked lists agree
#'
#' Do two ranked lists have more in common at the top than chance would give? The lists may differ
#' in length and in their items, as gene lists, search results and top features do. The default
#' statistic is rank-biased overlap (RBO); see [wr_rbo()].
#'
#' The p-value depends on the `universe`, the items that could have been listed. Under the null
#' hypothesis, one list is drawn from the universe at random, with its length and its ties kept.
#'
#' For RBO the universe may hold up to 1e12 items, as time and memory depend only on the lists. If
#' the lists hold different items and you give no universe, you get the estimate and an `NA`
#' p-value, with a warning.
#'
#' Any other statistic needs a universe of at most 1e7 items. The test is then [wtest()] on the two
#' columns from [wtest_align()], in which the unlisted items tie at the bottom.
#'
#' @section Queries:
#' To compare two search systems over several queries, give their lists in one of two ways:
#'
#' * With `block = TRUE`, `x` and `y` are R lists with a ranked list for each query, matched by
#'   name.
#' * With `block = "query"`, they are long data frames with a column of that name, a column of items
#'   and one of scores. Without scores, each query's rows are best first. `item` and `score` choose
#'   among more columns, such as the six of a TREC run.
#'
#' A query that only one system has is an error. One `universe` serves all the queries. For each to
#' have its own, give a list of universes, or a vector of sizes, named by the queries.
#'
#' The estimate is the plain mean over queries. Under the null hypothesis, each query's list is
#' drawn independently. The interval takes the queries as a sample from a population of queries, as
#' `resample = "blocks"` does in [wtest()]. It is one-sided if the test is, so give
#' `alternative = "two.sided"` for both limits. `null.value` tests the mean over that population.
#'
#' @inheritSection wtest_align Lists
#' @inheritSection wtest_align The universe
#' @param x,y Ranked lists: names, best first, or a list of tie groups, or named scores.
#' @param ... Must be empty.
#' @param block `NULL` for one pair of lists. `TRUE`, or the name of a column, for several queries.
#' @param conf.int Logical. Add a confidence interval for the mean over queries?
#' @inheritParams wtest_align
#' @inheritParams wtest
#' @return A result as from [wtest()], whose `n` is the size of the universe. [plot()][plot.wtest]
#'   draws the lists side by side. For RBO, `null.value` is its mean by chance, and `bounds` holds
#'   the `least` and the `most` that RBO could be if the lists went on. With queries, the result is
#'   as for blocks, and `blocks` has each query's estimate and the size of its universe.
#' @seealso [wtest_overlap()] finds how deep the agreement goes.
#' @examples
#' # Are the most powerful cars those with the largest engines?
#' best <- function(column, count) rownames(mtcars)[order(-mtcars[[column]])[1:count]]
#' result <- wtest_lists(best("hp", 8), best("disp", 12), universe = rownames(mtcars))
#' result
#' plot(result)
#'
#' # Ties, in a universe that is known only by its size
#' wtest_lists(list("red", c("blue", "green"), "pink"), c("blue", "red", "white"), universe = 100)
#'
#' # For each number of cylinders, the three most powerful cars and the three largest engines
#' first_three <- function(column) {
#'   lapply(split(mtcars, mtcars$cyl), function(cars) rownames(cars)[order(-cars[[column]])[1:3]])
#' }
#' wtest_lists(first_three("hp"), first_three("disp"), universe = table(mtcars$cyl), block = TRUE)
#' @export
wtest_lists <- function(x, y, method = "rbo", universe = NULL, alternative = "greater",
                        top = "largest", distribution = "auto", nsim = NULL, threads = NULL, ...,
                        block = NULL, conf.int = FALSE, conf.level = 0.95, item = NULL,
                        score = NULL, nboot = NULL,
                        conf.method = c("auto", "influence", "bootstrap", "percentile"),
                        null.value = NULL) {
  if ("p" %in% ...names()) abort("`p` belongs to the statistic, as in method = wr_rbo(p = ...).")
  check_no_dots(...)
  if (missing(x) || missing(y)) abort("Give two lists, or two sets of lists, `x` and `y`.")
  names <- names_in_call(list(substitute(x), substitute(y)))
  labels <- names$labels
  options <- list(top = if (!missing(top)) top, item = item, score = score)
  method <- as_statistic(method)
  engine <- check_engine(distribution, nsim, threads)
  engine$alternative <- check_alternative(alternative)
  asked <- check_interval(
    conf.level, engine$alternative, nboot, conf.method, null.value, engine$threads
  )
  conf.int <- if (missing(conf.int)) !is.null(null.value) else check_flag(conf.int, "conf.int")
  resampling <- c("null.value", "conf.int")[c(!is.null(null.value), conf.int)][1]
  if (!is.null(block) && !isFALSE(block)) {
    queries <- read_queries(list(x = x, y = y), block, universe, options, names$own)
    result <- test_queries(method, queries, engine, labels)
    if (is.na(resampling)) return(result)
    result$resample <- "blocks"
    return(with_interval(result, query_panel(result, queries, resampling), asked, conf.int))
  }
  if (!is.na(resampling)) {
    abort("`%s` resamples queries, so it needs `block` and a list for each query.", resampling)
  }
  data <- read_lists(list(x = x, y = y), universe, options, names$own)
  test <- (if (reads_lists(method)) test_listed else test_aligned)(method, data, engine)
  result <- new_result(
    test_title(method), test$estimate, test$statistic, test$p, engine$alternative,
    paste(labels, collapse = " and "), data$size, 0, top_of_lists(data),
    details = c(shown_lists(data, labels), list(kind = "lists", method = method)),
    null_value = test$null_value
  )
  result$bounds <- test$bounds
  if (!test$is_symmetric) result$reference <- labels[1]
  result
}

kind_lists <- function(result) {
  lines <- function(result, digits) {
    shown <- vapply(result[["bounds"]], format, "", digits = max(1, digits - 3))
    if (length(shown) == 0) return(NULL)
    sprintf("bounds, whatever the rest of the lists: %s to %s", shown[1], shown[2])
  }
  items <- function(result, threads) {
    listed_items(result$details$lists, result$details$universe, result$details$method, threads)
  }
  new_kind(
    plot_lists, lines, items = items, keeps = "lists",
    advice = ", but for several queries `block` and conf.int = TRUE give one"
  )
}

test_aligned <- function(method, data, engine) {
  need_universe(data)
  if (data$size < 2) abort("`universe` must hold at least 2 items for this statistic.")
  warn_if_lists_end_early(data, method)
  columns <- aligned_columns(data)
  scores <- scores_for(method, data$size)
  test <- cpp_test_pairs(scores, columns$x, columns$y, c(TRUE, TRUE), engine)
  test <- read_test(test, method, new_design(scores, test$ranks), engine)
  c(test, is_symmetric = scores$symmetric)
}

# The `design` and the `arrangement` of two lists. The C++ reads only the listed places, so the
# rest of the universe is never built. If its size is unknown, one more than the number of listed
# items will do, as the estimate does not depend on it.
ranked_lists <- function(data, method, items = data$lists$x$items) {
  x <- data$lists$x
  y <- data$lists$y
  n <- if (is.na(data$size)) length(data$items) + 1 else data$size
  groups <- c(rep(seq_along(y$sizes), y$sizes), length(y$sizes) + 1L) - 1L
  list(
    design = new_design(scores_for(method, n), list_ranks(n, x$sizes, y$sizes)),
    arrangement = groups[match(items, y$items, nomatch = length(groups))]
  )
}

test_listed <- function(method, data, engine) {
  ranked <- ranked_lists(data, method)
  design <- ranked$design
  observed <- cpp_describe_lists(design, ranked$arrangement)
  estimate <- stats::setNames(observed$estimate, method$symbol)
  test <- if (is.na(data$size) || observed$is_constant) {
    if (is.na(data$size)) {
      warn(paste(no_universe, "Without it the p-value is NA."), class = "wtest_no_universe")
    } else {
      warn("A list ties the whole universe, so every order agrees alike and the p-value is NA.")
    }
    list(
      statistic = c(z = NA_real_), p = no_p_values(engine$distribution),
      null_value = replace(estimate, is.na(data$size), NA)
    )
  } else {
    engine$log_chance <- observed$log_chance
    read_test(cpp_test_values(design, observed$value, engine), method, design, engine)
  }
  test$estimate <- estimate
  test$is_symmetric <- design$scores$symmetric
  test$bounds <- c(least = observed$least, most = observed$most)
  test
}

# What a result keeps of two lists, for plot() and wtest_items().
shown_lists <- function(data, labels) {
  list(
    lists = lapply(unname(data$lists), `[`, c("items", "sizes")), labels = labels,
    universe = data$size
  )
}

are_whole_lists <- function(lists, size) all(lengths(lapply(lists, `[[`, "items")) == size)

# The `top` of the lists that came as scores, for a result.
top_of_lists <- function(data) {
  ends <- unlist(lapply(data$lists, `[[`, "top"), use.names = FALSE)
  if (length(unique(ends)) == 1) ends[1] else ends
}
