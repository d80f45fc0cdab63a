# Warnings for two common mistakes in a matrix of rankings: a column of row numbers, and rankings
# that are in the rows.

# What read.csv() and its like call the unnamed first column of a file.
blank_names <- c("X", "", "...1", "X.1", "Unnamed..0", "Unnamed: 0")
index_names <- c(
  "id", "Id", "ID", "row", "Row", "rows", "rowid", "rownames", "row.names", "row_number", "index",
  "Index"
)

# The position of a column that looks like row numbers, if any. A file's row numbers may have gaps,
# from subsetting before it was written. A column X is a variable if there is also a Y.
row_number_column <- function(x) {
  names <- colnames(x)
  if (nrow(x) < 3 || !any(names %in% c(blank_names, index_names))) return(integer())
  is_named_so <- names %in% c(blank_names, index_names) & !(names == "X" & "Y" %in% names)
  is_blank <- is_named_so & names %in% blank_names & seq_along(names) == 1
  is_index <- is_named_so & nzchar(names)
  for (j in which(is_blank | is_index)) {
    values <- x[, j]
    if (!all(is.finite(values)) || any(values != floor(values) | values < 0)) next
    is_rising <- !is.unsorted(values, strictly = TRUE)
    if (all(diff(values) == 1) || (is_blank[j] && is_rising)) return(j)
  }
  integer()
}

# Only the first 50 rows are examined. A Latin square could be read either way, and gives FALSE.
has_rankings_in_rows <- function(x) {
  if (ncol(x) < 3 || nrow(x) < 2 || !cpp_look_like_ranks(x[1, ])) return(FALSE)
  first_rows <- as.matrix(x[seq_len(min(nrow(x), 50)), ])
  all(look_like_ranks(t(first_rows))) && !all(look_like_ranks(x))
}

warn_transposed <- function(name) {
  warn(
    "Each row of `%1$s` is a ranking, but the rows are taken as the items and the columns as the
    rankings. If the judges are in the rows, use t(%1$s).",
    name, class = "wtest_transposed"
  )
}

check_columns_are_rankings <- function(sample) {
  for (part in sample$parts) {
    x <- sample[[part]]
    if (!has_columns(x)) next
    name <- if (is.null(sample$calls)) "data" else part
    numbers <- row_number_column(x)
    if (length(numbers) > 0) {
      warn(
        "The column %s of `%s` looks like row numbers, but is taken as a ranking. Leave it out%s,
        or read the file with row.names = 1. If it is a ranking, rename it.",
        show_value(colnames(x)[numbers]), name,
        if (name == part) sprintf(" with %s[, -%d]", name, numbers) else "",
        class = "wtest_row_numbers"
      )
      x <- x[, -numbers, drop = FALSE]
    }
    # Beside a lone reference, the rows can only be the items.
    if (has_columns(sample$x) && has_rankings_in_rows(x)) warn_transposed(name)
  }
}

total_labels <- local({
  words <- c("Total", "Totals", "Sum", "All", "Overall", "Mean", "Average", "Grand total", "Grand Total")
  outer(c(words, tolower(words), toupper(words)), c("", " ", ":"), paste0)
})

# `parts` is a list of vectors or matrices. A mean may have been rounded, so a match is to 0.1%.
check_no_total <- function(parts, items) {
  rows <- which(match(items, total_labels, 0L) > 0)
  if (length(rows) == 0 || length(items) < length(rows) + 2) return(invisible())
  for (part in parts) {
    others <- rbind(rep(1, length(items) - length(rows))) %*% without_na(take_rows(part, -rows))
    counts <- length(items) - length(rows) - missing_in_columns(take_rows(part, -rows))
    own <- t(as.matrix(take_rows(part, rows)))
    # Several may be the totals of blocks.
    own <- cbind(own, rowSums(own))
    equals <- function(value) any(own != 0 & abs(own / value - 1) <= 1e-3, na.rm = TRUE)
    kind <- c("sum", "mean")[c(equals(as.vector(others)), equals(as.vector(others) / counts))]
    if (length(kind) == 0) next
    return(warn(
      "The item %s is the %s of the others, but is ranked like any other. If it is no item, leave it
      out. If it is one, rename it.",
      show_value(items[rows[1]]), kind[1], class = "wtest_margins"
    ))
  }
}

without_na <- function(x) {
  if (is_sparse(x)) x@x[is.na(x@x)] <- 0 else x[is.na(x)] <- 0
  x
}
