# Two ranked lists for each of several queries.

# Returns a named list with an entry for each query, like that of read_lists().
read_queries <- function(x, y, block, universe, top, expressions) {
  if (missing(x) || missing(y)) abort("Give two sets of lists, `x` and `y`.")
  sides <- Map(lists_by_query, list(x = x, y = y), c("x", "y"), list(block))
  queries <- matched_queries(sides)
  own_names <- names_of_scores(lapply(sides, `[[`, 1), vapply(expressions, own_name, ""))
  ends <- check_top(top %||% "largest", own_names)
  lists <- Map(function(side, name, end) {
    Map(read_list, side[queries], sprintf("%s[[\"%s\"]]", name, queries), end)
  }, sides, names(sides), ends)
  if (is.null(top)) {
    longest <- function(side) side[[which.max(lengths(lapply(side, `[[`, "items")))]]
    hint_at_top_of_lists(lapply(lists, longest), own_names)
  }
  # One query's lists may well share nothing, so the warnings look at all the queries together.
  pooled <- lapply(lists, function(side) list(known = known_items(side)))
  if (!warn_lookalikes(known_items(pooled))) warn_if_disjoint(pooled, NA)
  if (is_names(universe)) universe <- read_universe(universe, pooled, known_items(pooled))$size
  Map(function(query, first, second, own) {
    both <- list(x = first, y = second)
    withCallingHandlers(
      c(list(lists = both), read_universe(own, both, known_items(both))),
      wtest_error = function(e) {
        abort("For the query %s: %s", show_value(query), conditionMessage(e))
      }
    )
  }, queries, lists$x, lists$y, universes_by_query(universe, queries))
}

# `block` is TRUE, or the name of a column.
lists_by_query <- function(x, name, block) {
  if (isTRUE(block)) {
    if (is.data.frame(x)) {
      abort(
        "`%s` is a data frame, so `block` must name its column of queries, as in \"query\".", name
      )
    }
    if (!is.list(x) || length(x) == 0 || any((names(x) %||% "") %in% c("", NA))) {
      abort("With block = TRUE, `%s` must be a list with a named element for each query.", name)
    }
    if (anyDuplicated(names(x))) {
      abort(
        "`%s` has the query %s more than once.", name, show_value(names(x)[duplicated(names(x))][1])
      )
    }
    return(as.list(x))
  }
  if (!is.character(block) || length(block) != 1 || is.na(block)) {
    abort("`block` must be TRUE, or the name of the column of queries, not %s.", show_value(block))
  }
  if (!is.data.frame(x)) {
    abort(
      "`block` names a column, so `%s` must be a data frame. For a list of lists, give TRUE.", name
    )
  }
  if (!block %in% names(x)) abort_no_column(block, names(x), "block", sprintf("`%s`", name))
  queries <- read_labels(x[[block]], "block")
  if (nrow(x) == 0) abort("`%s` lists no items.", name)
  if (anyNA(queries)) abort("`%s` has no query in row %d.", name, which(is.na(queries))[1])
  columns <- unclass(x)[names(x) != block]
  lapply(split(seq_len(nrow(x)), queries), function(rows) list2DF(lapply(columns, `[`, rows)))
}

matched_queries <- function(sides) {
  for (k in 1:2) {
    lone <- setdiff(names(sides[[k]]), names(sides[[3 - k]]))
    if (length(lone) == 0) next
    abort(
      "`%s` has no list for %s %s, which `%s` has. Keep only the queries that both have.",
      names(sides)[3 - k], if (length(lone) == 1) "the query" else "the queries", show_labels(lone),
      names(sides)[k]
    )
  }
  names(sides$x)
}

# One universe serves all the queries, unless it is a list or numbers that are named by them.
universes_by_query <- function(universe, queries) {
  if (!is.list(universe) && (length(universe) < 2 || is.null(names(universe)))) {
    return(rep(list(universe), length(queries)))
  }
  lacking <- setdiff(queries, names(universe))
  if (length(lacking) > 0) abort("`universe` has none for the query %s.", show_labels(lacking))
  as.list(universe)[queries]
}
