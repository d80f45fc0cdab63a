# Items are paired by position. If their names or times suggest another pairing, the user gets a
# warning, and the data are used as they are.

# `given` is a named list of vectors, matrices or data frames with the same number of rows.
check_alignment <- function(given) {
  given <- given[lengths(lapply(given, attributes)) > 0]
  if (length(given) < 2) return(invisible())
  for (kind in list(list(item_names, warn_names_differ), list(item_times, warn_times_differ))) {
    labels <- Filter(length, lapply(given, kind[[1]]))
    for (k in seq_along(labels)[-1]) {
      two <- labels[c(1, k)]
      is_comparable <- length(two[[1]]) == length(two[[2]]) && !identical(two[[1]], two[[2]])
      if (is_comparable && kind[[2]](two)) return(invisible())
    }
  }
}

# Names, or the row numbers that sorting or subsetting has left in a data frame.
item_names <- function(x) {
  if (is.data.frame(x)) {
    return(if (.row_names_info(x) > 0) attr(x, "row.names") else first_label(x, item_names))
  }
  if (is.list(x) && !is.object(x)) return(NULL)
  if (inherits(x, "zoo") && is.character(attr(x, "index"))) return(attr(x, "index"))
  if (inherits(x, "zoo") && is.factor(attr(x, "index"))) return(as.character(attr(x, "index")))
  if (is.null(dim(x))) names(x) else dimnames(x)[[1]]
}

# What labels_of() gives for the first column that has any labels.
first_label <- function(frame, labels_of) {
  for (column in frame) {
    labels <- if (!is.null(attributes(column))) labels_of(column)
    if (!is.null(labels)) return(labels)
  }
}

# The times of a series, or NULL: plain numbers for a ts and for months or quarters, and POSIXct for
# dates and times. They are read from the attributes, as zoo and xts may not be loaded.
item_times <- function(x) {
  if (is.data.frame(x)) return(first_label(x, item_times))
  span <- attr(x, "tsp")
  if (!is.null(span)) return(span[1] + (seq_len(NROW(x)) - 1) / span[3])
  index <- if (inherits(x, "zoo")) attr(x, "index")
  if (is.null(index) || is.character(index) || is.factor(index)) return(NULL)
  if (inherits(index, "Date")) return(.POSIXct(86400 * as.double(index), "UTC"))
  if (inherits(index, "POSIXt")) return(as.POSIXct(index))
  if (!inherits(x, "xts")) return(as.double(unclass(index)))
  times <- .POSIXct(as.double(index), attr(index, "tzone"))
  if (!any(attr(index, "tclass") %in% c("yearmon", "yearqtr"))) return(times)
  calendar <- as.POSIXlt(times)
  1900 + calendar$year + calendar$mon / 12
}

# Where one label stands in `first` and in `second` or, if none has moved, the first position at
# which they differ, twice. NULL if the labels agree or none is shared.
misplaced_label <- function(first, second) {
  differ <- which(first != second)
  if (length(differ) == 0) return(NULL)
  elsewhere <- match(first[differ], second[differ])
  if (all(is.na(elsewhere))) {
    if (!any(first[!is.na(first)] %in% second)) return(NULL)
    return(differ[c(1, 1)])
  }
  moved <- which(!is.na(elsewhere))[1]
  differ[c(moved, elsewhere[moved])]
}

# `two` is a named list of two sets of labels. This and the next return whether they warned.
warn_names_differ <- function(two) {
  two <- lapply(two, function(labels) replace(as.character(labels), !nzchar(labels), NA))
  at <- misplaced_label(two[[1]], two[[2]])
  if (is.null(at)) return(FALSE)
  shown <- c(show_value(two[[1]][at[1]]), show_value(two[[2]][at[2]]))
  name <- names(two)
  remedy <- if (setequal(two[[1]], two[[2]])) {
    sprintf(
      "%2$s[names(%1$s)], %2$s[rownames(%1$s), ] for rows, or wtest_align()", name[1], name[2]
    )
  } else {
    compose(
      "wtest_align() for ranked lists that leave items out. For the shared items alone, use
      %1$s[shared] and %2$s[shared], where shared <- intersect(names(%1$s), names(%2$s)),
      or likewise with rownames()",
      name[1], name[2]
    )
  }
  warn_misaligned(name, "names", shown, at, remedy)
}

warn_times_differ <- function(two) {
  is_calendar <- vapply(two, inherits, TRUE, "POSIXct")
  if (is_calendar[1] != is_calendar[2]) two[is_calendar] <- lapply(two[is_calendar], year_and_month)
  # Times of a ts that are computed from different starts differ by rounding.
  keys <- lapply(two, function(times) round(as.double(times), 6))
  at <- misplaced_label(keys[[1]], keys[[2]])
  if (is.null(at)) return(FALSE)
  remedy <- compose(
    "the columns of ts.intersect(%1$s, %2$s), or of merge(%1$s, %2$s, all = FALSE) for zoo and xts",
    names(two)[1], names(two)[2]
  )
  shown <- c(format(two[[1]][at[1]]), format(two[[2]][at[2]]))
  warn_misaligned(names(two), "times", shown, at, remedy)
}

# Dates on the scale of a ts, if there is at most one in a month.
year_and_month <- function(times) {
  calendar <- as.POSIXlt(times)
  months <- 1900 + calendar$year + calendar$mon / 12
  if (anyDuplicated(months)) return(rep(NA_real_, length(months)))
  step <- min(round(12 * diff(months)), 12)
  1900 + calendar$year + calendar$mon %/% step * step / 12
}

warn_misaligned <- function(name, what, shown, at, remedy) {
  evidence <- if (at[1] == at[2]) {
    sprintf(
      "item %d is %s in `%s` and %s in `%s`", at[1], shown[1], name[1], shown[2], name[2]
    )
  } else {
    sprintf("%s is item %d of `%s` and item %d of `%s`", shown[1], at[1], name[1], at[2], name[2])
  }
  warn(
    "`%s` and `%s` are paired by position, but their %s differ: %s. To align them, use %s.
    If position is meant, remove the %s with %s.",
    name[1], name[2], what, evidence, remedy, what,
    if (what == "names") "unname()" else "as.vector()", class = "wtest_misaligned"
  )
  TRUE
}
