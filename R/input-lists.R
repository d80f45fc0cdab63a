# Reading ranked lists. A list, once read, has:
#   items   the listed names, best first
#   sizes   of their tie groups
#   values  by which they are ranked, larger first
#   known   every name that came with it, even the `lowest`, which a value of -Inf leaves unlisted
#   top     "largest" or "smallest", if it came as scores

# `given` is a named list, and the user calls its elements `own`. `options` holds the user's `top`,
# `item` and `score`, or NULL, and `skips_na` if an item may lack a score. Returns the `lists`, and
# their universe as read_universe() does.
read_lists <- function(given, universe, options, own = names(given)) {
  columns <- chosen_columns(given, options)
  entries <- Map(list_entries, given, names(given), columns$item, columns$score)
  own <- names_of_scores(entries, own)
  ends <- ends_of_lists(entries, options$top, own)
  lists <- Map(ranked_list, entries, names(given), ends, isTRUE(options$skips_na))
  if (is.null(options$top)) hint_at_top_of_lists(entries, own)
  warn_once(for (one in entries) if (!is.null(one$scores)) check_no_total(one["scores"], one$items))
  items <- known_items(lists)
  has_lookalikes <- warn_lookalikes(items)
  universe <- read_universe(universe, lists, items)
  if (!has_lookalikes) warn_if_disjoint(lists, universe$size)
  c(list(lists = lists), universe)
}

known_items <- function(lists) unique(unlist(lapply(lists, `[[`, "known"), use.names = FALSE))

# The `item` and the `score` of each list: the name of a column, or NA.
chosen_columns <- function(given, options) {
  lapply(c(item = "item", score = "score"), function(name) {
    value <- options[[name]] %||% NA_character_
    if (!is.character(value) || !length(value) %in% c(1, length(given))) {
      abort("`%s` must name a column, or one for each list, not %s.", name, show_value(value))
    }
    if (all(is.na(value)) || any(vapply(given, has_columns, TRUE))) return(value)
    abort("`%s` names a column, so a list must be a data frame.", name)
  })
}

# The `top` of each list. `own` has what the user calls them; see names_of_scores().
ends_of_lists <- function(entries, top, own) {
  has_none <- vapply(entries, function(list) is.null(list$scores), TRUE)
  for (name in setdiff(intersect(names(top), c(own, names(entries))[has_none]), own[!has_none])) {
    warn(
      "`top` names %s, which has no scores and is read best first, so that has no effect.", name,
      class = "wtest_top_names"
    )
  }
  check_top(top %||% "largest", own, names(entries))
}

# What the user calls each list's scores: the name of their column, or else its entry in `others`.
names_of_scores <- function(entries, others) {
  unlist(Map(function(list, other) list$column %||% other, entries, others), use.names = FALSE)
}

hint_at_top_of_lists <- function(entries, own) {
  scores <- Filter(length, lapply(entries, function(list) list$scores[is.finite(list$scores)]))
  warn_if_small_is_best(scores, own[names(entries) %in% names(scores)], names(scores))
}

# The `items` of a list in the order given, with their `scores` or the `sizes` of their ties.
list_entries <- function(x, name, item = NA, score = NA) {
  if (has_columns(x)) return(entries_in_columns(x, name, item, score))
  if (length(x) == 0 || is_names(x)) {
    check_list_of_names(x, name)
    return(list(items = as.character(x)))
  }
  if (is.list(x) && !is.object(x)) {
    for (group in x[lengths(x) > 0 & !vapply(x, is_names, TRUE)]) refuse_list(group, name, TRUE)
    warn_if_by_query(x, name)
    items <- as.character(unlist(lapply(x, as.character), use.names = FALSE))
    return(list(items = items, sizes = as.double(lengths(x)[lengths(x) > 0])))
  }
  if (!is_scores(x) || is.null(names(x))) refuse_list(x, name)
  list(items = names(x), scores = as_ordered_values(x, name))
}

is_scores <- function(x) {
  typeof(x) %in% c("double", "integer") && !is.factor(x) && length(dim(x)) < 2
}

is_names <- function(x) (is.character(x) || is.factor(x)) && length(dim(x)) < 2

refuse_list <- function(x, name, is_group = FALSE) {
  if (is.numeric(x) && length(dim(x)) < 2 && !is_group) {
    abort(
      "`%1$s` has numbers without names, which could be ids or scores. For ids, best first, give
      as.character(%1$s). For scores, give setNames(%1$s, items).", name
    )
  }
  if (is_group) {
    abort(
      "`%1$s` is a list, so each element must be the names of a tie group, not %2$s. For ids, give
      lapply(%1$s, as.character). For named scores, give unlist(%1$s).", name, show_value(x)
    )
  }
  abort(
    "`%s` must be names, best first, or a list of tie groups, or named scores; not %s.",
    name, show_value(x)
  )
}

# The same for a data frame or a matrix, with the `rows` that are not empty, and the name of the
# `column` of scores.
entries_in_columns <- function(x, name, item, score) {
  frame <- as.data.frame(x)
  at <- list_columns(frame, name, item, score)
  shown <- shown_columns(x, name)
  if (ncol(x) == 1 && is.na(item) && !is.na(at$item)) {
    check_list_of_names(stats::setNames(frame[[1]], row_items(x, frame[[1]], name)), name)
  }
  scores <- if (!is.na(at$score)) as_ordered_values(frame[[at$score]], shown[at$score])
  items <- if (!is.na(at$item)) as.character(read_labels(frame[[at$item]], shown[at$item]))
  items <- items %||% row_items(x, scores, name) %||% abort(
    "`%1$s` has numbers without names in the column %2$s, which could be ids or scores. For ids,
    best first, give item = \"%2$s\". For scores, add a column of names.",
    name, names(frame)[at$score]
  )
  rows <- if (any(items %in% c("", NA))) which(!is_empty_row(frame)) else seq_along(items)
  column <- if (!is.null(scores)) colnames(x)[at$score]
  list(items = items[rows], scores = scores[rows], column = column, rows = rows)
}

# The positions of the columns `item` and `score`, or NA. One that the user did not name is the one
# other column that could be it.
list_columns <- function(x, name, item, score) {
  is_free <- !names(x) %in% c(item, score)
  find <- function(column, could_be, argument) {
    if (is.na(column)) return(which(is_free & vapply(x, could_be, TRUE)))
    if (!column %in% names(x)) abort_no_column(column, names(x), argument, sprintf("`%s`", name))
    match(column, names(x))
  }
  at <- list(item = find(item, is_names, "item"), score = find(score, is_scores, "score"))
  for (text in if (length(at$score) == 0 && ncol(x) == 2) rev(unclass(x)[is_free])) {
    cause <- if (is_names(text)) why_scores_are_text(valid_text(as.character(text)))
    if (is.null(cause)) next
    abort("The scores in `%s` are text%s. Convert them with as.numeric().", name, cause)
  }
  has_spare <- all(is_free) && sum(lengths(at)) != ncol(x)
  if (all(lengths(at) <= 1) && !has_spare) return(lapply(at, `[`, 1))
  classes <- vapply(x, function(column) class(column)[1], "")
  abort(
    "`%s` must have one column of names and one of scores, but it has %s. Choose them with `item`
    and `score`.", name, show_list(sprintf("%s (%s)", show_name(names(x)), classes), 12)
  )
}

# The row names, as the items of a single column. Row numbers left by head() or sorting are ignored
# if the column could itself be ids, and otherwise are used with a warning.
row_items <- function(x, column, name) {
  items <- item_names(x)
  if (!is.integer(items) && !identical(items, as.character(seq_len(nrow(x))))) return(items)
  if (!is.numeric(column) || all(column == round(column), na.rm = TRUE)) return(NULL)
  warn(
    "The row numbers of `%1$s` are taken as the names of its items. If they are, give
    setNames(%1$s[, 1], rownames(%1$s)). If not, add a column of names.",
    name, class = "wtest_row_numbers"
  )
  as.character(items)
}

ranked_list <- function(entries, name, top, skips_na = FALSE) {
  known <- check_items(entries$items, name)
  list <- if (is.null(entries$scores)) {
    list_of_groups(known, entries$sizes %||% rep(1, length(known)))
  } else {
    values <- entries$scores * if (top == "largest") 1 else -1
    if (anyNA(values) && !skips_na) {
      abort(
        "`%s` has no score for %s. Leave out the items that it does not list.", name,
        show_labels(known[is.na(values)])
      )
    }
    # Tied items go by name, so that nothing depends on their order.
    best <- order(-values, known, method = "radix")[seq_len(sum(values > -Inf, na.rm = TRUE))]
    list(
      items = known[best], sizes = as.double(rle(values[best])$lengths), values = values[best],
      known = known, top = top, lowest = known[which(values == -Inf)]
    )
  }
  if (length(list$items) == 0) abort("`%s` lists no items.", name)
  list
}

# An item's value is minus its mid-rank: larger is better, and no warning takes it for a rank.
list_of_groups <- function(items, sizes) {
  places <- cumsum(sizes) - (sizes - 1) / 2
  list(items = items, sizes = unname(sizes), values = -rep(unname(places), sizes), known = items)
}

check_items <- function(items, name) {
  # c() makes a copy for the result to own.
  items <- c(as.character(items))
  is_missing <- is.na(items) | !nzchar(items)
  if (any(is_missing)) abort("`%s` has a missing name, at item %d.", name, which(is_missing)[1])
  is_text <- validEnc(items) & Encoding(items) != "bytes"
  if (!all(is_text)) {
    abort(
      "The name of item %d of `%s` is not valid text. Declare its encoding, or use iconv().",
      which(!is_text)[1], name
    )
  }
  items <- enc2utf8(items)
  if (anyDuplicated(items)) {
    abort(
      "`%s` lists %s more than once. Each item may have only one place.", name,
      show_labels(unique(items[duplicated(items)]))
    )
  }
  items
}
