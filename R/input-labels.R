# The column of a data frame that labels its rows.

# Returns the name of that `column` and its `labels`, or NULL. It is `id`, or else a lone text
# column with no repeats among those that are not `used` as variables.
label_column <- function(data, id, name, used = NULL) {
  if (is.null(id)) return(if (is.data.frame(data)) lone_label_column(data, name, used))
  if (!is.character(id) || length(id) != 1 || is.na(id)) {
    abort("`id` must be the name of a column, as a string, not %s.", show_value(id))
  }
  if (!is.list(data)) abort("`id` names a column, so `%s` must be a data frame.", name)
  if (!id %in% names(data)) abort_no_column(id, names(data), "id", sprintf("`%s`", name))
  list(column = id, labels = as.character(read_labels(data[[id]], "id")))
}

lone_label_column <- function(data, name, used) {
  is_text <- function(column) is_unordered(column) && is.null(dim(column))
  others <- unclass(data)[!names(data) %in% used]
  column <- names(others)[vapply(others, is_text, TRUE)]
  if (length(column) != 1 || nrow(data) < 2 || ncol(data) < 2) return(NULL)
  labels <- as.character(data[[column]])
  if (anyNA(labels) || anyDuplicated(labels) || looks_like_values(labels)) return(NULL)
  inform(
    "The column %s of `%s` is taken as the labels of its rows. To say so, give id = %s.",
    show_name(column), name, show_value(column), class = "wtest_label_column"
  )
  list(column = column, labels = labels)
}

# A data frame's row numbers do not count.
has_row_names <- function(x) {
  if (is.data.frame(x)) is.character(.row_names_info(x, 0L)) else !is.null(rownames(x))
}

# Blank names become V and their position.
with_blanks_numbered <- function(names) {
  ifelse(names %in% c("", NA), paste0("V", seq_along(names)), names)
}

# Whether most labels look like numbers. They are then more likely a variable that was read as text.
looks_like_values <- function(labels) {
  text <- trimws(valid_text(utils::head(labels, 1000)))
  mean(grepl("^[^[:alpha:]]{0,3}\\d[-\\d.,e+ ]*[^\\d\\s]{0,6}$", text, perl = TRUE)) >= 0.5
}

# A data frame of rankings without its column of labels, which become its row names.
without_labels <- function(x, id, name) {
  found <- label_column(x, id, name)
  if (is.null(found)) return(x)
  faulty <- which(is.na(found$labels) | duplicated(found$labels))[1]
  if (!is.na(faulty)) {
    abort(
      "`id` must give each row of `%s` a label of its own, but row %d %s.", name, faulty,
      if (is.na(found$labels[faulty])) {
        "has none"
      } else {
        paste("repeats", show_value(found$labels[faulty]))
      }
    )
  }
  warn_if_grouped(x, name)
  columns <- unclass(x)[names(x) != found$column]
  structure(columns, row.names = found$labels, class = "data.frame")
}
