# Warnings for three common mistakes in a table of rankings: a column of row numbers, rankings that
# are in the rows, and a row of totals.

check_columns_are_rankings <- function(sample) {
  for (part in if (!is.null(sample$columns) && is.null(sample$score)) sample$parts) {
    x <- sample[[part]]
    name <- if (sample$has_formula) "data" else part
    for (j in if (has_columns(x)) row_number_column(x)) {
      remedy <- if (sample$has_formula) "of the formula" else sprintf("with %s[, -%d]", name, j)
      warn(
        "The column %s of `%s` looks like row numbers, but is taken as a ranking. Leave it out %s,
        or read the file with row.names = 1. If it is a ranking, rename it.",
        show_value(colnames(x)[j]), name, remedy, class = "wtest_row_numbers"
      )
      x <- x[, -j, drop = FALSE]
    }
    # Beside a lone reference, the rows can only be the items.
    if (!has_columns(sample$x) || !has_rankings_in_rows(x)) next
    warn(
      "Each row of `%1$s` is a ranking, but the rows are taken as the items and the columns as the
      rankings. If the judges are in the rows, use t(%1$s).",
      name, class = "wtest_transposed"
    )
  }
}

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

total_labels <- local({
  words <- c("Total", "Totals", "Sum", "Sums", "All", "Overall", "Mean", "Average", "Grand total")
  outer(c(words, "Grand Total", tolower(words), toupper(words)), c("", " ", ":"), paste0)
})

# `parts` is a list of vectors or matrices, of which the first 20 columns are examined. A mean may
# have been rounded, so a match is to 0.1%. Several totals may be those of blocks.
check_no_total <- function(parts, items) {
  rows <- if (is.character(items)) which(items %in% total_labels)
  if (length(rows) == 0 || length(items) < length(rows) + 2) return(invisible())
  first_columns <- function(x) if (has_columns(x)) as.matrix(x[, seq_len(min(ncol(x), 20))]) else x
  values <- do.call(cbind, lapply(parts, first_columns))
  own <- t(values[rows, , drop = FALSE])
  equals <- function(total) {
    ratios <- cbind(own, rowSums(own)) / total(values[-rows, , drop = FALSE], na.rm = TRUE)
    any(abs(ratios - 1) <= 1e-3, na.rm = TRUE)
  }
  if (!equals(colSums) && !equals(colMeans)) return(invisible())
  warn(
    "The item %s is the %s of the others, but is ranked like them. If it is no item, leave it out.
    If it is one, rename it.",
    show_value(items[rows[1]]), if (equals(colSums)) "sum" else "mean", class = "wtest_margins"
  )
}
