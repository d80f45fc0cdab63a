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
  texts <- Filter(is_text, unclass(data)[!names(data) %in% used])
  if (length(texts) == 0 || nrow(data) < 2 || ncol(data) < 2) return(NULL)
  # Numbers that were read as text are left for the error that names them.
  texts <- Filter(function(text) !looks_like_values(unique(utils::head(text, 1000))), texts)
  if (length(texts) != 1) return(NULL)
  labels <- as.character(texts[[1]])
  if (!is.na(faulty_label(labels, data))) return(NULL)
  inform(
    "The column %s of `%s` is taken as the labels of its rows. To say so, give id = %s.",
    show_name(names(texts)), name, show_value(names(texts)), class = "wtest_label_column"
  )
  list(column = names(texts), labels = labels)
}

# The first row whose label is missing or repeated, or NA. A row of bare commas needs no label.
faulty_label <- function(labels, data) {
  rows <- which(is.na(labels) | duplicated(labels))
  if (length(rows) == 0 || !labels[rows[1]] %in% c("", NA)) return(rows[1])
  has_value <- function(column) is.null(dim(column)) && !all(column[rows] %in% c("", NA))
  if (any(vapply(data, has_value, TRUE))) rows[1] else NA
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
  text <- trimws(valid_text(as.character(labels[!labels %in% c("", NA)])))
  length(text) == 0 ||
    mean(grepl("^[^[:alpha:]]{0,3}\\d[-\\d.,e+ ]*[^\\d\\s]{0,6}$", text, perl = TRUE)) >= 0.5
}

# A data frame of rankings without its column of labels, which become its row names.
without_labels <- function(x, id, name) {
  found <- label_column(x, id, name)
  if (is.null(found)) return(x)
  faulty <- faulty_label(found$labels, x)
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

# The same for those of a sample's `given` parts that may have columns. One of them must have `id`.
without_label_columns <- function(given, id, shape) {
  wide <- intersect(names(given), shape$wide)
  if (length(wide) == 0 && !is.null(id)) {
    abort("`id` names a column of a formula's data. For vectors, give `x` names().")
  }
  has_id <- vapply(given[wide], function(part) is.list(part) && any(id %in% names(part)), TRUE)
  for (part in wide) {
    is_its <- has_id[[part]] || !any(has_id) && part == wide[1]
    given[part] <- list(without_labels(given[[part]], if (is_its) id, part))
  }
  given
}
