# The column of a data frame that labels its rows.

# Returns the name of that `column` and its `labels`, or NULL. It is `id`, or else a lone text
# column with no repeats among those that are not `used` as variables.
label_column <- function(data, id, name, used = NULL) {
  if (is.null(id)) return(if (is.data.frame(data)) lone_label_column(data, name, used))
  if (!is.character(id) || length(id) != 1 || is.na(id)) {
    abort("`id` must be the name of a column, as a string, not %s.", show_value(id))
  }
  if (!is.list(data)) {
    abort("`id` names a column, so `%s` must be a data frame. For vectors, give `x` names().", name)
  }
  if (!id %in% names(data)) abort_no_column(id, names(data), "id", sprintf("`%s`", name))
  list(column = id, labels = as.character(read_labels(data[[id]], "id")))
}

# Numbers that were read as text do not count, and are left for the error that names them.
lone_label_column <- function(data, name, used) {
  is_text <- function(x) is_unordered(x) && is.null(dim(x)) && !looks_like_values(x)
  column <- names(Filter(is_text, unclass(data)[!names(data) %in% used]))
  if (length(column) != 1 || nrow(data) < 2 || ncol(data) < 2) return(NULL)
  labels <- as.character(data[[column]])
  if (!is.na(faulty_label(labels, data))) return(NULL)
  inform(
    "The column %s of `%s` is taken as the labels of its rows. To say so, give id = %s.",
    show_name(column), name, show_value(column), class = "wtest_label_column"
  )
  list(column = column, labels = labels)
}

# The first row whose label is missing or repeated, or NA.
faulty_label <- function(labels, data) {
  rows <- which(is.na(labels) | duplicated(labels))
  if (length(rows) > 0 && labels[rows[1]] %in% c("", NA)) rows <- rows[!is_empty_row(data)[rows]]
  rows[1]
}

# A file may end in rows of bare commas, which need no label.
is_empty_row <- function(data) {
  is_blank <- function(x) if (is_unordered(x)) x %in% c("", NA) else is_missing(x)
  rowSums(!do.call(cbind, lapply(unname(data), is_blank))) == 0
}

# Whether most labels look like numbers. They are then more likely a variable that was read as text.
looks_like_values <- function(labels) {
  text <- trimws(valid_text(setdiff(as.character(utils::head(labels, 1000)), c("", NA))))
  is_value <- grepl("^[^[:alpha:]]{0,3}\\d[-\\d.,e+ ]*[^\\d\\s]{0,6}$", text, perl = TRUE)
  sum(is_value) >= length(text) / 2
}

# Each data frame among the `given` parts loses its column of labels, which become its row names.
# Only one need have the column `id`. A list of rankings is read as a data frame.
without_label_columns <- function(given, id) {
  if (is.null(id) && !is.list(given$x) && !is.list(given$y)) return(given)
  is_frame <- vapply(given, function(x) is.list(x) && is_rankings(x), TRUE)
  has_id <- is_frame & vapply(given, function(x) any(id %in% names(x)), TRUE)
  if (!is.null(id) && !any(has_id)) has_id[which.max(is_frame)] <- TRUE
  for (name in names(given)[is_frame | has_id]) {
    x <- given[[name]]
    if (is.list(x) && !is.object(x)) x <- given[[name]] <- as_frame(x)
    found <- label_column(x, if (has_id[[name]]) id, name)
    if (is.null(found)) next
    row <- faulty_label(found$labels, x)
    if (!is.na(row)) {
      label <- found$labels[row]
      abort(
        "`id` must give each row of `%s` a label of its own, but row %d %s.", name, row,
        if (is.na(label)) "has none" else paste("repeats", show_value(label))
      )
    }
    warn_if_grouped(x, name)
    columns <- unclass(x)[names(x) != found$column]
    given[[name]] <- structure(columns, row.names = found$labels, class = "data.frame")
  }
  given
}
