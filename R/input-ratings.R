# Ratings in long form: a row for each item and judge.

# Reads score ~ item | judge. Returns a `wide` data frame, with a row for each item and a column for
# each judge, and the `names` of the formula's three parts.
long_ratings <- function(call, subset) {
  parts <- split_at_bar(call$formula)
  if (length(call$formula) != 3 || is.null(parts$blocks)) {
    abort("`formula` must be of the form score ~ item | judge.")
  }
  data <- as_formula_data(call$data, all.vars(call$formula))
  scope <- environment(call$formula) %||% globalenv()
  read <- function(formula) {
    lapply(formula_variables(formula, NULL), evaluate_in_data, data, scope, "formula")
  }
  given <- read(parts$formula)
  if (length(given) < 2) abort("`formula` must be of the form score ~ item | judge.")
  score <- read_column(given[[1]], names(given)[1])
  item <- as_blocks(given[-1], length(score), names(given)[2])
  judges <- read(parts$blocks)
  judge <- as_blocks(judges, length(score), names(judges)[1])
  rows <- seq_along(score)
  if (!is.null(subset)) {
    rows <- subset_rows(
      evaluate_in_data(subset, data, scope, "subset"), length(score), rownames(data)
    )
    rows <- rows[!is.na(rows)]
  }
  places <- rating_rows(droplevels(item[rows]), droplevels(judge[rows]), rows)
  columns <- lapply(seq_len(ncol(places)), function(j) take_rows(score, places[, j]))
  wide <- structure(
    columns, names = colnames(places), row.names = rownames(places), class = "data.frame"
  )
  list(
    wide = wide,
    names = c(
      names(given)[1], paste(names(given)[-1], collapse = ":"), paste(names(judges), collapse = ":")
    )
  )
}

# The row that holds each item's rating by each judge, or NA.
rating_rows <- function(item, judge, rows) {
  unlabelled <- which(is.na(item) | is.na(judge))[1]
  if (!is.na(unlabelled)) {
    abort(
      "The rating in row %d has no %s. Leave it out with `subset`.", rows[unlabelled],
      if (is.na(item[unlabelled])) "item" else "judge"
    )
  }
  if (nlevels(judge) < 2) abort("`formula` must have 2 or more judges, not %d.", nlevels(judge))
  cell_count <- as.double(nlevels(item)) * nlevels(judge)
  if (cell_count > max(20 * length(rows), 1e6)) {
    abort(
      "Every judge must rate every item, but %s ratings are far too few for %s items and %s judges.
      Is the formula score ~ item | judge?",
      show_count(length(rows)), show_count(nlevels(item)), show_count(nlevels(judge))
    )
  }
  cells <- as.double(item) + (as.double(judge) - 1) * nlevels(item)
  again <- anyDuplicated(cells)
  if (again > 0) {
    abort(
      "The judge %s rates the item %s more than once, in rows %s. Keep one rating, or their mean.",
      show_labels(as.character(judge[again])), show_labels(as.character(item[again])),
      show_list(rows[cells == cells[again]]), class = "wtest_repeated_rating"
    )
  }
  places <- matrix(
    NA_integer_, nlevels(item), nlevels(judge), dimnames = list(levels(item), levels(judge))
  )
  replace(places, cells, rows)
}

# `values` has the items in its rows, with their names.
warn_missing_ratings <- function(values, items) {
  unrated <- which(is.na(values), arr.ind = TRUE)
  if (nrow(unrated) == 0) return(invisible())
  first <- utils::head(unrated, 1e4)
  named <- sprintf(
    "%s by %s", encodeString(items[first[, 1]], quote = "\""),
    encodeString(colnames(values)[first[, 2]], quote = "\"")
  )
  dropped <- length(unique(unrated[, 1]))
  report <- if (nrow(values) - dropped < 2) abort else warn
  report(
    "Every judge must rate every item, so %s of the %s items %s dropped. There is no rating of %s.",
    show_count(dropped), show_count(nrow(values)), if (dropped == 1) "is" else "are",
    show_list(named), class = "wtest_missing_rating"
  )
}
