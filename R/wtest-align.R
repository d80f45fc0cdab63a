#' Put ranked lists side by side
#'
#' Turns ranked lists with different items into one data frame, so that you can compare more than
#' two with [wcor()], [wtest_pairwise()] or [wtest_concordance()]. The items that a list leaves out
#' tie at its bottom.
#'
#' @section Lists:
#' A list is one of:
#'
#' * a character vector or a factor of names, best first;
#' * an R list of such vectors, each a group of tied items;
#' * named scores: a named vector, a one-way table, or a data frame with a column of names and one
#'   of scores. `top` says which end is best, and an infinite score at the other end means unlisted.
#'   If a data frame has other columns too, or its items are numbers, name the two with `item` and
#'   `score`.
#'
#' Numbers without names are an error, as they could be ids or scores. So is a lone column of whole
#' numbers in a data frame whose rows are only numbered. It is also an error if an item is listed
#' twice, has no name or no score, or is outside the universe. A name's encoding does not matter.
#'
#' Some input is allowed but is often a mistake. It gets a warning, whose class is in
#' [wranktest-input]:
#'
#' * Scores that look like ranks or p-values, unless `top` is given.
#' * Named scores that are text, as when one is `"n/a"`. The text is taken as the items.
#' * A named R list. It is taken as tie groups, but could be one list for each query. Use `unname()`
#'   to say that it is tie groups.
#' * Names that differ only in case, in surrounding spaces or as `"1e+05"` does from `"100000"`.
#'   They are taken as different items.
#' * A list that shares no name with the others, if that has a chance below 0.01, or if its names
#'   are of another style, as gene symbols and Ensembl ids are.
#'
#' @section The universe:
#' The universe is the set of items that could have been listed, such as the genes that were
#' measured. It decides how much two lists share by chance. If all the lists hold the same items and
#' no universe is given, they are the universe.
#'
#' Do not use the union of the lists as the universe. Every item of the union that one list lacks is
#' in another list, so unrelated lists would seem to disagree. Only the estimate of [wr_rbo()] is
#' the same in any universe. `vignette("lists", "wranktest")` says how to choose one.
#'
#' @section Unlisted or not measured:
#' By default an item that a list lacks ranks below all that it has. That is right for a top 100.
#'
#' It is wrong for whole tables, such as the signed statistics of all the genes in a study. A gene
#' that is absent was not measured, and would rank below the most strongly repressed one. Studies
#' that lack the same genes would then seem to agree. Give `unlisted = NA` for such tables: absent
#' items and `NA` scores become missing, and the tests leave them out. No universe is then needed.
#'
#' @param item,score Strings or `NULL`. For lists that are data frames, the column of items and the
#'   column of scores. Give one name for all the lists, or one for each. Without `item`, the items
#'   are the one column of text, or else the row names.
#' @param unlisted `-Inf` or `NA`. The value of an item that a list does not have.
#' @param ... The lists, whose names become those of the columns; or one named R list of them.
#' @param universe Character vector or factor of all the items that could have been listed, or
#'   their number.
#' @param top String, or one for each list. For scores, `"largest"` or `"smallest"` is best. A
#'   vector of names is always best first.
#' @return A data frame with a column for each list and a row for each item, named after it. Larger
#'   is better, and an item that it lacks has the value `unlisted`. Scores keep their values,
#'   negated if the smallest is best. A vector of names becomes -1, -2 and so on.
#'
#'   If `universe` is a number, the items that are in no list get the row names `unlisted 1` and so
#'   on, up to 1e7 rows in all. Without a universe the rows are the union of the lists, with a
#'   warning if those hold different items.
#' @seealso [wtest_lists()] and [wtest_overlap()] test two lists.
#' @examples
#' top_ten <- function(column) rownames(USArrests)[order(-USArrests[[column]])[1:10]]
#' aligned <- wtest_align(sapply(names(USArrests), top_ten, simplify = FALSE),
#'                        universe = rownames(USArrests))
#' head(aligned)
#' wcor(aligned, method = "rbo")
#'
#' # Two whole tables, each of which lacks some of the cars
#' first <- mtcars[1:25, ]
#' second <- mtcars[8:32, ]
#' wtest(first ~ second, wtest_align(first, second, score = c("hp", "disp"), unlisted = NA))
#' @export
wtest_align <- function(..., universe = NULL, top = "largest", item = NULL, score = NULL,
                        unlisted = -Inf) {
  options <- list(item = item, score = score, unlisted = unlisted)
  given <- list(...)
  calls <- as.list(substitute(list(...)))[-1]
  # These three names are also open to a list, which then keeps its place among the others.
  is_list <- vapply(names(options), is_list_by_name, TRUE, options, given)
  if (any(is_list)) {
    written <- names(match.call(function(...) NULL, sys.call(), envir = parent.frame()))[-1]
    written <- written[!written %in% c("universe", "top", names(options)[!is_list])]
    places <- order(c(which(!written %in% names(options)), match(names(options)[is_list], written)))
    given <- c(given, options[is_list])[places]
    calls <- c(calls, options[is_list])[places]
    options[is_list] <- NULL
  }
  unlisted <- check_unlisted(options$unlisted %||% -Inf)
  options$top <- if (!missing(top)) top
  options$skips_na <- is.na(unlisted)
  data <- read_lists(lists_in_dots(given, calls), universe, options)
  if (is.na(data$size) && !is.na(unlisted)) {
    warn(
      "Without a `universe` the rows are only the listed items, on which unrelated lists seem to
      disagree. Give all the items that could have been listed, or their number. If the lists are
      whole tables, and what one lacks was not measured, give unlisted = NA. Only the estimate of
      RBO needs neither.", class = "wtest_no_universe"
    )
  }
  if (is.na(data$size)) data$size <- length(data$items)
  columns <- aligned_columns(data, unlisted)
  rows <- c(data$items, sprintf("unlisted %d", seq_len(data$size - length(data$items))))
  if (any(startsWith(data$items, "unlisted "))) rows <- make.unique(rows)
  structure(columns, row.names = rows, class = "data.frame")
}

# Whether the option `name` holds a ranked list, and not a setting.
is_list_by_name <- function(name, options, given) {
  value <- options[[name]]
  if (is.list(value)) return(TRUE)
  if (name == "unlisted" || !is.character(value)) return(length(value) > 1)
  if (length(given) == 1 && !has_columns(given[[1]]) && is.list(given[[1]])) given <- given[[1]]
  length(value) > 1 && !any(value %in% unlist(lapply(given, colnames)))
}

check_unlisted <- function(unlisted) {
  if (identical(unlisted, -Inf)) return(unlisted)
  if (length(unlisted) == 1 && is.na(unlisted)) return(NA_real_)
  abort("`unlisted` must be -Inf (the bottom) or NA (missing), not %s.", show_value(unlisted))
}

# The lists as one R list, named as the user named them or else after their variables.
lists_in_dots <- function(given, calls) {
  if (length(given) == 1 && is.null(names(given)) && holds_lists(given[[1]])) {
    given <- given[[1]]
    calls <- NULL
  }
  if (length(given) == 0) abort("Give at least one list.")
  labels <- names(given) %||% character(length(given))
  for (k in which(is.na(labels) | labels == "")) {
    labels[k] <- if (is.name(calls[[k]])) name_of(calls[[k]]) else paste0("list", k)
  }
  stats::setNames(given, make.unique(labels))
}

# Whether a lone argument is several lists, rather than the tie groups of one.
holds_lists <- function(x) {
  if (!is.list(x) || is.object(x)) return(FALSE)
  could_be_groups <- all(vapply(x, is_names, TRUE)) &&
    !anyDuplicated(unlist(lapply(x, as.character), use.names = FALSE))
  if (!could_be_groups) return(!is.null(names(x)) || any(lengths(x) > 1))
  if (length(x) > 1) {
    inform(
      if (is.null(names(x))) {
        "The one argument is read as the tie groups of a list. If it is several lists, name them."
      } else {
        "The one argument is read as several lists. If it is the tie groups of one, use unname()."
      },
      class = "wtest_lists_hint"
    )
  }
  !is.null(names(x))
}

# For each list, a score for every item of the universe.
aligned_columns <- function(data, unlisted = -Inf) {
  most <- max(min(1e7, 2e8 %/% length(data$lists)), length(data$items))
  if (data$size > most) {
    abort(
      "`universe` can be at most %s here, as each item takes a row. wtest_overlap(), and
      wtest_lists() with method = \"rbo\", take any size.", show_count(most),
      class = "wtest_too_large"
    )
  }
  items <- lapply(data$lists, function(list) c(list$items, list$lowest))
  rows <- match(unlist(items, use.names = FALSE), data$items)
  column <- function(list, at) {
    replace(rep(unlisted, data$size), at, c(list$values, rep(-Inf, length(list$lowest))))
  }
  Map(column, data$lists, split(rows, rep(seq_along(items), lengths(items))))
}
