# The universe of ranked lists: all the items that could have been listed.

# Its `items`, as far as they are known, and its `size`, which may be NA.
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
