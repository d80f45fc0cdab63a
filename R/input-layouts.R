# A table of counts may arrive as a matrix, as a data frame with a row for each cell (long), or as
# one with a column for each category (wide). These functions tell which from the names and values,
# and return a matrix of doubles. Where they cannot tell, they warn or stop.

count_matrix <- function(x, digits) {
  if (is.data.frame(x)) return(frame_counts(x, digits))
  if (inherits(x, "ftable")) x <- unflattened(x)
  if (isS4(x) && length(dim(x)) == 2) x <- as.matrix(x)
  if (length(dim(x)) != 2) {
    abort(
      "`x` must be a two-way table of counts, unless `y` is given too.%s",
      if (length(dim(x)) > 2) " To sum over the other ways, use marginSums(x, 1:2)." else ""
    )
  }
  counts <- matrix(check_counts(x), nrow(x), dimnames = dimnames(x))
  if (!is.table(x)) check_matrix_layout(counts)
  counts
}

unflattened <- function(x) {
  ways <- lengths(attributes(x)[c("row.vars", "col.vars")])
  if (all(ways == 1) || sum(ways) == 2) return(as.table(x))
  warn(
    "`x` is a flat table of %d variables, and their combinations are taken as ordered categories.
    For two of them, use marginSums(as.table(x), 1:2).",
    sum(ways), class = "wtest_ambiguous_layout"
  )
  as.table(as.matrix(x))
}

is_count_name <- function(names) {
  grepl("^(n|nn|freq|frequency|counts?|n\\(\\))$", names, ignore.case = TRUE)
}

# Whether a column's name, such as "dose" or "age.group", suggests that it labels the rows.
is_label_name <- function(names) {
  words <- "dose|year|age|level|grade|group|stage|score|rating|rank|category|class|id|label|row"
  # A name such as "high.grade" is one category, and so a column of counts.
  levels <- "low|lower|mid|middle|medium|high|higher|upper|top|early|late|old|young|no|first|last"
  grepl(sprintf("(^|[._ ])(%s)$", words), names, ignore.case = TRUE) &
    !grepl(sprintf("(^|[._ ])(%s)[._ ]", levels), names, ignore.case = TRUE)
}

# Such as "1", "X1" and "V1", which name categories rather than variables.
is_numbered_name <- function(names) grepl("^[XV]?[-.]?[0-9.]+$|^NA\\.?$", names)

is_numeric_column <- function(column) is.numeric(column) || inherits(column, "integer64")

# Whether a data frame of two columns has a row for each item. Two of numbers could be a table.
is_frame_of_observations <- function(x) {
  if (!is.data.frame(x) || ncol(x) != 2) return(FALSE)
  is_numeric <- vapply(x, is_numeric_column, TRUE)
  if (!any(is_numeric)) return(TRUE)
  # Categories that each appear once, beside a number, may be a one-way table.
  !all(is_numeric) && !any(is_count_name(names(x)) & is_numeric) &&
    anyDuplicated(x[[which(!is_numeric)]]) > 0
}

frame_counts <- function(x, digits) {
  columns <- as.list(x)
  if (any(vapply(columns, NCOL, 0) != 1)) return(count_matrix(as.matrix(x), digits))
  if (nrow(x) == 0 || ncol(x) == 0) abort_too_few("`x` is empty, and must hold at least 2 items.")
  is_numeric <- vapply(columns, is_numeric_column, TRUE)
  row_labels <- if (is.character(attr(x, "row.names"))) rownames(x)
  # A lone "n" among numbers may stand for "no" or "normal", unless it is where count() puts it.
  is_count <- is_count_name(names(x)) & is_numeric &
    (sum(!is_numeric) >= 2 | (seq_along(columns) == ncol(x) & is.null(row_labels)) |
       nchar(names(x)) > 2)
  if (any(is_count)) return(long_counts(columns, is_count, digits))

  warn_if_grouped(x, "x")
  is_label <- if (all(is_numeric)) is_label_column(columns, row_labels) else !is_numeric
  if (any(is_label)) return(labelled_counts(columns, is_label))
  # Row numbers left by sorting or subsetting are not labels.
  counts <- wide_counts(columns, row_labels)
  if (is.null(row_labels)) check_first_column(counts)
  counts
}

# A row for each cell, as from dplyr::count() or as.data.frame() of a table.
long_counts <- function(columns, is_count, digits) {
  if (length(columns) != 3 || sum(is_count) != 1) {
    abort_layout(
      names(columns)[!is_count], count = names(columns)[is_count][1], cause = sprintf(
        "has the counts %s, but not beside just two classifications",
        show_name(names(columns)[is_count][1])
      )
    )
  }
  shown <- paste0("x$", names(columns))
  sides <- Map(column_categories, columns[!is_count], shown[!is_count], list(digits))
  cross_tabulate(sides, check_counts(columns[[which(is_count)]], shown[is_count]))
}

# A factor has the order of its levels, as it would in table(). Text has none, unless it is numbers.
column_categories <- function(column, name, digits = NULL) {
  if (is.character(column) && all(is_number(column) | is.na(column))) column <- as.numeric(column)
  if (is.factor(column)) return(as_categories(as.integer(column), levels(column)))
  as_categories(as_ordered_values(column, name, digits))
}

# For each of the numeric columns of a wide table, whether it holds row labels and not counts.
is_label_column <- function(columns, row_labels) {
  names <- names(columns)
  if (!is.null(row_labels) || length(columns) < 3) return(logical(length(columns)))
  is_first <- seq_along(names) == 1
  # Several names with one last word, as in "working.class" and "middle.class", are categories.
  is_compound <- grepl("[._ ]", names)
  last_words <- tolower(sub(".*[._ ]", "", names))
  has_siblings <- is_compound & last_words %in% last_words[duplicated(last_words)]
  is_named <- is_label_name(names) & !has_siblings
  is_ambiguous <- is_named & is_compound & !is_first & !is_label_name(sub("[._ ].*", "", names))
  for (j in which(is_ambiguous)) {
    if (is.unsorted(as.double(columns[[j]]), TRUE, strictly = TRUE)) next
    warn_layout(names, sprintf("its column %s may be labels", show_name(names[j])))
  }
  is_numbered <- is_numbered_name(names)
  (is_named & !is_ambiguous) | (is_first & !is_numbered & all(is_numbered[-1]))
}

# A column of labels, and a column of counts for each category of y.
labelled_counts <- function(columns, is_label) {
  labels <- columns[[which(is_label)[1]]]
  name <- names(columns)[is_label][1]
  if (sum(is_label) > 1 || sum(!is_label) < 2 || anyDuplicated(unclass(labels)[!is.na(labels)])) {
    abort_layout(names(columns), sprintf("has the column %s, which is not counts", show_name(name)))
  }
  if (is.character(labels)) return(wide_counts(columns[!is_label], labels))
  side <- column_categories(labels, paste0("x$", name))
  if (is_numeric_column(labels)) {
    inform(
      "The column %s of `x` is taken as the labels of the rows. If it is counts, use
      as.table(as.matrix(x)).",
      show_name(name), class = "wtest_label_column"
    )
  }
  wide_counts(columns[!is_label], side$labels[side$codes])[order(side$codes), , drop = FALSE]
}

wide_counts <- function(columns, row_labels) {
  counts <- do.call(cbind, lapply(columns, as_numbers, "x"))
  rownames(counts) <- row_labels
  is_count <- is.finite(counts) & counts >= 0 & counts == round(counts)
  if (!all(is_count)) {
    abort_layout(names(columns), compose(
      "must be counts: whole numbers from 0, with none missing, not %s",
      show_value(counts[!is_count][1])
    ))
  }
  check_not_observations(counts)
  counts
}

# Observations on a few categories soon repeat themselves, which the rows of a table seldom do.
has_repeated_rows <- function(counts) {
  rows <- counts[rowSums(counts) > 0, , drop = FALSE]
  nrow(rows) >= 5 && mean(duplicated(rows)) >= 0.2
}

check_not_observations <- function(counts) {
  names <- colnames(counts)
  is_named <- !is.null(rownames(counts))
  is_numbered <- all(is_numbered_name(names))
  is_long <- nrow(counts) > max(ncol(counts), if (is_named || is_numbered) 30 else 10)
  if (setequal(names, c("x", "y")) || has_repeated_rows(counts) || (is_long && !is_numbered)) {
    abort_layout(names, "looks like a row for each observation, not a table of counts")
  }
  if (nrow(counts) > max(ncol(counts) + 1, if (is_named || is_numbered) 10 else 4)) {
    warn_layout(names, "its rows may be observations")
  }
}

# A rising first column may be row labels. Counts often rise too, so that gets only a warning,
# unless it goes up by 1, as years do, or is all multiples of 5 while other cells are not.
check_first_column <- function(counts) {
  first <- counts[, 1]
  name <- colnames(counts)[1]
  if (ncol(counts) < 3 || is_numbered_name(name) || is.unsorted(first, strictly = TRUE)) {
    return(invisible())
  }
  if (length(first) < 3) return(invisible())
  cause <- sprintf("column %s may be labels", show_name(name))
  if (all(diff(first) == 1) || all(first %% 5 == 0) && any(counts %% 5 != 0)) {
    abort_layout(colnames(counts), paste("is ambiguous, as its", cause))
  }
  warn_layout(colnames(counts), paste("its", cause))
}

# A matrix is always read as counts, so it gets a warning, and only on strong signs.
check_matrix_layout <- function(counts) {
  names <- colnames(counts)
  cause <- if (ncol(counts) == 3 && is.null(rownames(counts)) && any(is_count_name(names[3]))) {
    "its rows may be cells with their counts"
  } else if (ncol(counts) > 2 && any(is_label_name(names[1]))) {
    sprintf("its column %s may be labels", show_name(names[1]))
  } else if (ncol(counts) == 2 && nrow(counts) > 10 && has_repeated_rows(counts)) {
    "its rows may be observations"
  }
  if (!is.null(cause)) warn_layout(names, cause)
}

layout_advice <- function(names, count = "n") {
  names <- show_name(c(names, "a", "b")[1:2])
  compose(
    "For observations, give `x, y` as in wtest_grouped(x[, 1], x[, 2]), or xtabs(~ %1$s + %2$s, x).
    For cells and their counts, use xtabs(%3$s ~ %1$s + %2$s, x). For a table, use
    as.table(as.matrix(x)), or as.table(as.matrix(x[, -1])) to leave out a column of labels.",
    names[1], names[2], show_name(count)
  )
}

abort_layout <- function(names, cause, count = "n") {
  abort("`x` %s. %s", cause, layout_advice(names, count), class = "wtest_ambiguous_layout")
}

warn_layout <- function(names, cause) {
  warn(
    "`x` is read as a table of counts, but %s. %s", cause, layout_advice(names),
    class = "wtest_ambiguous_layout"
  )
}
