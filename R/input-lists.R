# Reading ranked lists and their universe, which is all the items that could have been listed. A
# list, once read, has:
#   items   the listed names, best first
#   sizes   of their tie groups
#   values  by which they are ranked, larger first
#   known   every name that came with it, even one that is unlisted because its value is -Inf
#   top     "largest" or "smallest", if it came as scores

# `given` is a named list, and `top` is NULL if it was not given. The result has the `lists`, the
# `items` of the universe as far as they are known, and its `size`, which may be NA.
read_lists <- function(given, universe, top, own_names = names(given)) {
  own_names <- names_of_scores(given, own_names)
  ends <- check_top(top %||% "largest", own_names, names(given))
  lists <- Map(read_list, given, names(given), ends)
  if (is.null(top)) hint_at_top_of_lists(lists, own_names)
  items <- known_items(lists)
  has_lookalikes <- warn_lookalikes(items)
  universe <- read_universe(universe, lists, items)
  if (!has_lookalikes) warn_if_disjoint(lists, universe$size)
  c(list(lists = lists), universe)
}

known_items <- function(lists) unique(unlist(lapply(lists, `[[`, "known"), use.names = FALSE))

hint_at_top_of_lists <- function(lists, own_names) {
  is_scored <- !vapply(lapply(lists, `[[`, "top"), is.null, TRUE)
  values <- lapply(lists[is_scored], `[[`, "values")
  warn_if_small_is_best(values, own_names[is_scored], names(values))
}

# What the user calls each list's scores: the name of their column, or else its entry in `others`.
names_of_scores <- function(given, others) {
  columns <- vapply(given, score_column_name, "", USE.NAMES = FALSE)
  ifelse(columns %in% c("", NA), others, columns)
}

score_column_name <- function(x) {
  if (is.data.frame(x)) return(names(x)[vapply(x, is.numeric, TRUE)][1])
  c(if (is.matrix(x)) colnames(x), "")[1]
}

read_list <- function(x, name, top) {
  if (is.data.frame(x) || is.matrix(x)) x <- list_in_columns(x, name)
  if (is.ordered(x) && !is.null(names(x))) {
    abort(
      "`%1$s` is an ordered factor with names, so it could be items or their grades. Give
      as.character(%1$s) for items, or setNames(as.integer(%1$s), names(%1$s)) for grades.", name
    )
  }
  list <- if (length(x) == 0) {
    NULL
  } else if (is_names(x)) {
    warn_if_text_scores(x, name)
    list_of_groups(check_items(x, name), rep(1, length(x)))
  } else if (is.list(x) && !is.object(x)) {
    for (group in x[lengths(x) > 0 & !vapply(x, is_names, TRUE)]) refuse_list(group, name, TRUE)
    warn_if_by_query(x, name)
    items <- as.character(unlist(lapply(x, as.character), use.names = FALSE))
    list_of_groups(check_items(items, name), as.double(lengths(x)[lengths(x) > 0]))
  } else if (is.numeric(x) && length(dim(x)) < 2 && !is.null(names(x))) {
    list_of_scores(x, name, top)
  } else {
    refuse_list(x, name)
  }
  if (length(list$items) == 0) abort("`%s` lists no items.", name)
  list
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

# The names, or the named scores, in a data frame or a matrix.
list_in_columns <- function(x, name) {
  columns <- if (is.matrix(x)) list(as.vector(x)) else unname(as.list(x))
  holds_names <- vapply(columns, is_names, TRUE)
  holds_scores <- vapply(columns, function(column) is.numeric(column) && !is.matrix(column), TRUE)
  if (ncol(x) == 1 && (holds_names || holds_scores)) {
    return(stats::setNames(columns[[1]], row_items(x, columns[[1]], name)))
  }
  causes <- if (ncol(x) == 2 && all(holds_names)) {
    unlist(lapply(columns, function(column) why_scores_are_text(valid_text(as.character(column)))))
  }
  if (length(causes) > 0) {
    abort("The scores in `%s` are text%s. Convert them with as.numeric().", name, rev(causes)[1])
  }
  if (ncol(x) != 2 || !any(holds_names) || !any(holds_scores)) {
    abort(
      "`%s` must have one column of names and one of scores, but its %d columns are %s.
      Choose those two, and convert numeric ids with as.character().",
      name, ncol(x), show_list(vapply(columns, function(column) class(column)[1], ""))
    )
  }
  stats::setNames(columns[holds_scores][[1]], as.character(columns[holds_names][[1]]))
}

# The row names, as the items of a single column. Row numbers left by head() or sorting are ignored
# if the column could itself be ids, and otherwise are used with a warning.
row_items <- function(x, column, name) {
  items <- item_names(x)
  is_numbered <- if (is.data.frame(x)) {
    .row_names_info(x) > 0 && !is.character(attr(x, "row.names"))
  } else {
    identical(items, as.character(seq_len(nrow(x))))
  }
  if (!is_numbered) return(items)
  if (!is.numeric(column) || all(column == round(column), na.rm = TRUE)) return(NULL)
  warn(
    "The row numbers of `%1$s` are taken as the names of its items. If they are, give
    setNames(%1$s[, 1], rownames(%1$s)). If not, add a column of names.",
    name, class = "wtest_row_numbers"
  )
  items
}

# An item's value is minus its mid-rank: larger is better, and no warning takes it for a rank.
list_of_groups <- function(items, sizes) {
  places <- cumsum(sizes) - (sizes - 1) / 2
  list(items = items, sizes = unname(sizes), values = -rep(unname(places), sizes), known = items)
}

list_of_scores <- function(x, name, top) {
  if (is.object(x)) load_integer64_methods(x, name)
  known <- check_items(names(x), name)
  values <- as.double(x) * if (top == "largest") 1 else -1
  if (anyNA(values)) {
    abort(
      "`%s` has no score for %s. Leave out the items that it does not list.", name,
      show_labels(known[is.na(values)])
    )
  }
  # Tied items go by name, so that nothing depends on their order.
  best <- order(-values, known, method = "radix")[seq_len(sum(values > -Inf))]
  list(
    items = known[best], sizes = as.double(rle(values[best])$lengths), values = values[best],
    known = known, top = top
  )
}

check_items <- function(items, name) {
  items <- as.character(items)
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

read_universe <- function(universe, lists, items) {
  if (is.null(universe)) {
    is_shared <- all(lengths(lapply(lists, `[[`, "known")) == length(items))
    return(list(items = items, size = if (is_shared) as.double(length(items)) else NA_real_))
  }
  if (is_names(universe)) return(named_universe(check_items(universe, "universe"), lists, items))
  if (!is.numeric(universe) || length(universe) != 1) {
    abort(
      "`universe` must be the names of all the items, or their number; not %s.
      For numeric ids, give as.character(universe).", show_value(universe)
    )
  }
  size <- check_whole(universe, "universe", 1, 1e12)
  if (size < length(items)) {
    abort(
      "`universe` is %s, but the lists hold %s different items.", show_count(size),
      show_count(length(items))
    )
  }
  list(items = items, size = size)
}

named_universe <- function(universe, lists, items) {
  if (!all(items %in% universe)) {
    outside <- Filter(length, lapply(lists, function(list) setdiff(list$known, universe)))
    similar <- universe[match(plain_spelling(outside[[1]][1]), plain_spelling(universe))]
    abort(
      "`%s` has items that are not in `universe`: %s.%s", names(outside)[1],
      show_labels(outside[[1]]),
      if (is.na(similar)) "" else sprintf(" That has %s.", show_value(similar))
    )
  }
  list(items = universe, size = as.double(length(universe)))
}

no_universe <- "The lists hold different items, and what they would share by chance depends on the
  `universe`: all the items that could have been listed, or their number."

need_universe <- function(data) {
  if (is.na(data$size)) abort(paste(no_universe, "Give it."), class = "wtest_no_universe")
}

# What a result keeps of two lists, for plot() and wtest_items().
shown_lists <- function(data, labels) {
  list(
    lists = lapply(unname(data$lists), `[`, c("items", "sizes")), labels = labels,
    universe = data$size
  )
}

# The `top` of the lists that came as scores, for a result.
top_of_lists <- function(data) {
  ends <- unlist(lapply(data$lists, `[[`, "top"), use.names = FALSE)
  if (length(unique(ends)) == 1) ends[1] else ends
}

read_two_lists <- function(x, y, universe, top, expressions) {
  if (missing(x) || missing(y)) abort("Give two lists, `x` and `y`.")
  read_lists(list(x = x, y = y), universe, top, vapply(expressions, own_name, ""))
}
