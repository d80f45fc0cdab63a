# Warnings that ranked lists may not have been read as the user meant: scores that are text, items
# that are spelt in two ways, or lists that share nothing.

# Names that have names may be scores, as one piece of text makes R turn a whole vector into text.
check_list_of_names <- function(x, name) {
  if (length(names(x)) == 0) return(invisible())
  if (is.ordered(x)) {
    abort(
      "`%1$s` is an ordered factor with names, so it could be items or their grades. Give
      as.character(%1$s) for items, or setNames(as.integer(%1$s), names(%1$s)) for grades.", name
    )
  }
  cause <- why_scores_are_text(trimws(valid_text(as.character(x))))
  if (is.null(cause)) return(invisible())
  warn(
    "`%1$s` looks like named scores, but is text%2$s, so its values are taken as the items. For
    scores, give setNames(as.numeric(%1$s), names(%1$s)) without the missing ones. For items, give
    unname(%1$s).",
    name, cause, class = "wtest_text_scores"
  )
}

# NULL unless this text seems to be scores. Otherwise a phrase that names the entry that is not a
# number, or "" if all are. Distinct whole numbers give NULL, as they may well be ids.
why_scores_are_text <- function(text) {
  is_score <- is_number(text) | grepl("^[-+<>]? ?\\d+[.,]?\\d* ?%?$", text)
  if (mean(is_score) < 0.5 && !any(grepl("^-?\\d*\\.\\d+$", text))) return(NULL)
  non_numbers <- text[!is_number(text) & !is.na(text)]
  if (length(non_numbers) > 0) return(sprintf(" because of %s", show_value(non_numbers[1])))
  if (!all(grepl("^\\d+$", text)) || anyDuplicated(text)) ""
}

warn_if_by_query <- function(x, name) {
  if (is.null(names(x)) || all(lengths(x) < 2)) return(invisible())
  warn(
    "`%1$s` is read as one ranked list, in which each element is a group of tied items. A named list
    may instead hold one list for each query: then give wtest_lists()
    block = TRUE. For tie groups, give unname(%1$s).",
    name, class = "wtest_lists_hint"
  )
}

# In lower case and trimmed, with numbers such as "1e+05", "7.0" and "007" written plainly.
plain_spelling <- function(items) {
  plain <- tolower(gsub("^[\\h\\v]+|[\\h\\v]+$", "", items, perl = TRUE))
  is_reformatted <- grepl("^(\\d(\\.\\d+)?e\\+\\d+|\\d+\\.0+|0\\d+)$", plain, perl = TRUE)
  replace(plain, is_reformatted, sprintf("%.0f", as.numeric(plain[is_reformatted])))
}

# Warns of two items with the same plain spelling, and returns whether it did.
warn_lookalikes <- function(items) {
  plain <- plain_spelling(items)
  second <- anyDuplicated(plain)
  if (second == 0) return(FALSE)
  pair <- items[c(match(plain[second], plain), second)]
  is_numeric <- all(is_number(pair)) && trimws(pair[1]) != trimws(pair[2])
  warn(
    "%s and %s differ only in %s, and count as different items. If they are the same, apply %s to
    every list.",
    show_value(pair[1]), show_value(pair[2]),
    if (is_numeric) "how the number is written" else "letter case or spaces",
    if (is_numeric) "sprintf(\"%.0f\", as.numeric(...))" else "toupper() or trimws()",
    class = "wtest_lookalikes"
  )
  TRUE
}

# For a list that shares no name with any other. `size` is that of the universe, or NA.
warn_if_disjoint <- function(lists, size) {
  known <- lapply(lists, `[[`, "known")
  all_names <- unlist(known, use.names = FALSE)
  owners <- rep(seq_along(known), lengths(known))
  sharing <- owners[duplicated(all_names) | duplicated(all_names, fromLast = TRUE)]
  for (k in if (length(lists) > 1) setdiff(seq_along(lists), sharing)) {
    own <- known[[k]]
    others <- unique(all_names[owners != k])
    is_unlikely <- !is.na(size) &&
      stats::dhyper(0, length(own), size - length(own), length(others)) < 0.01
    if (!is_unlikely && !look_unlike(own, others)) next
    return(warn(
      "`%s` shares no item with %s, %s: it has %s, against %s. Check that they name their items in
      the same way.",
      names(lists)[k], if (length(lists) == 2) sprintf("`%s`", names(lists)[-k]) else "the others",
      if (is_unlikely) "which is unlikely by chance" else "and the names look unlike",
      show_value(own[1]), show_value(others[1]), class = "wtest_disjoint_lists"
    ))
  }
}

# Whether two sets of names seem to follow different conventions: their lengths are far apart, or
# nearly all of one set have a prefix, lower case or punctuation that none of the other has.
look_unlike <- function(first, second) {
  differ <- function(trait) {
    shares <- c(mean(trait(first)), mean(trait(second)))
    max(shares) >= 0.9 && min(shares) == 0
  }
  stem_of <- function(names) ifelse(grepl("\\d", names), sub("\\d.*", "", names), NA)
  has_stem_of <- function(model) function(names) stem_of(names) %in% stats::na.omit(stem_of(model))
  has <- function(pattern) function(names) grepl(pattern, names)
  gap <- max(min(nchar(first)) - max(nchar(second)), min(nchar(second)) - max(nchar(first)))
  if (min(length(first), length(second)) < 2) return(gap >= 8)
  traits <- list(
    has_stem_of(first[1]), has_stem_of(second[1]), has("[[:lower:]]"), has("[[:punct:]]")
  )
  gap >= 8 || any(vapply(traits, differ, TRUE))
}
