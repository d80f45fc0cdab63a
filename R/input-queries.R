# Two ranked lists for each of several queries.

# Returns a named list with an entry for each query, like that of read_lists().
read_queries <- function(given, block, universe, options, own) {
  first_lists <- if (isTRUE(block)) lapply(given, function(x) if (length(x) > 0) x[[1]]) else given
  columns <- chosen_columns(first_lists, options)
  sides <- Map(entries_by_query, given, names(given), list(block), columns$item, columns$score)
  queries <- matched_queries(sides)
  longest <- lapply(sides, function(side) side[[which.max(lengths(lapply(side, `[[`, "items")))]])
  own <- names_of_scores(longest, own)
  ends <- ends_of_lists(longest, options$top, own)
  for_each_query <- function(f) {
    lapply(stats::setNames(seq_along(queries), queries), function(k) {
      withCallingHandlers(f(k), wtest_error = function(e) {
        abort("For the query %s: %s", show_value(queries[k]), conditionMessage(e))
      })
    })
  }
  sides <- lapply(sides, `[`, queries)
  lists <- for_each_query(function(k) Map(ranked_list, lapply(sides, `[[`, k), names(sides), ends))
  if (is.null(options$top)) hint_at_top_of_lists(longest, own)
  # One query's lists may well share nothing, so the warnings look at all the queries together.
  pooled <- lapply(c(x = 1, y = 2), function(j) list(known = known_items(lapply(lists, `[[`, j))))
  if (!warn_lookalikes(known_items(pooled))) warn_if_disjoint(pooled, NA)
  if (is_names(universe)) universe <- read_universe(universe, pooled, known_items(pooled))$size
  universes <- universes_by_query(universe, queries)
  for_each_query(function(k) {
    c(list(lists = lists[[k]]), read_universe(universes[[k]], lists[[k]], known_items(lists[[k]])))
  })
}

# What list_entries() gives for each query. `block` is TRUE, or the name of a column.
entries_by_query <- function(x, name, block, item, score) {
  if (isTRUE(block)) {
    x <- check_named_queries(x, name)
    return(Map(list_entries, x, sprintf("%s[[\"%s\"]]", name, names(x)), item, score))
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
  if (nrow(x) == 0 || ncol(x) == 1) abort("`%s` lists no items.", name)
  entries <- entries_in_columns(as_frame(unclass(x)[names(x) != block]), name, item, score)
  queries <- factor(read_labels(x[[block]], "block")[entries$rows], exclude = c("", NA))
  if (anyNA(queries)) abort("`%s` has no query in row %d.", name, entries$rows[is.na(queries)][1])
  levels(queries) <- in_full(levels(queries))
  lapply(split(seq_along(queries), queries), function(rows) {
    list(items = entries$items[rows], scores = entries$scores[rows], column = entries$column)
  })
}

check_named_queries <- function(x, name) {
  if (is.data.frame(x)) {
    abort("`%s` is a data frame, so `block` must name its column of queries, as a string.", name)
  }
  if (!is.list(x) || length(x) == 0 || any((names(x) %||% "") %in% c("", NA))) {
    abort("With block = TRUE, `%s` must be a list with a named element for each query.", name)
  }
  queries <- in_full(names(x))
  for (query in queries[duplicated(queries)]) {
    abort("`%s` has the query %s more than once.", name, show_value(query))
  }
  stats::setNames(as.list(x), queries)
}

# split() and factor() name the query 100000 "1e+05" if it is a double.
in_full <- function(names) {
  is_short <- grepl("^\\d(\\.\\d+)?e\\+\\d+$", names)
  replace(names, is_short, sprintf("%.0f", as.numeric(names[is_short])))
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
  names(universe) <- in_full(names(universe))
  lacking <- setdiff(queries, names(universe))
  if (length(lacking) > 0) abort("`universe` has none for the query %s.", show_labels(lacking))
  as.list(universe)[queries]
}
