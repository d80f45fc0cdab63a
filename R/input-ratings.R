# Ratings in long form: a row for each item and judge.

is_long <- function(shape) "item" %in% shape$needs

# For score ~ item | judge. The judges are read as blocks are.
rating_terms <- function(left, right) {
  if (length(left) != 1 || length(right) == 0) abort(ratings_usage)
  list(x = left[[1]], item = right)
}

ratings_usage <- "`formula` must be of the form score ~ item | judge, or ~ a + b + c for a column
  for each judge."

# One factor from a data frame of labels, of which a blank one is missing.
read_rating_labels <- function(labels, name = NULL) {
  factors <- Map(as_blocks, labels, nrow(labels), names(labels))
  Reduce(crossed_blocks, lapply(factors, factor, exclude = c("", NA)))
}

# Turns a sample of long ratings into one with a column for each judge. Its `score` is the name of
# the ratings. A row without a rating needs no labels, as a file may end in rows of bare commas.
spread_ratings <- function(sample) {
  if (is.null(sample$block)) abort(ratings_usage)
  score <- sample$x
  judge <- read_rating_labels(sample$block)
  is_unlabelled <- is.na(sample$item) | is.na(judge)
  numbers <- sample$items %||% seq_along(score)
  lost <- which(is_unlabelled & !is_missing(score))[1]
  if (!is.na(lost)) {
    abort(
      "The rating in row %s has no %s. Leave it out with `subset`.", numbers[lost],
      if (is.na(sample$item[lost])) "item" else "judge"
    )
  }
  rows <- which(!is_unlabelled)
  places <- rating_places(droplevels(sample$item[rows]), droplevels(judge[rows]), numbers[rows])
  judges <- colnames(places)
  columns <- apply(places, 2, function(rated) take_rows(score, rows[rated]), simplify = FALSE)
  names <- c(gsub(", ", ":", sample$own[2]), paste(sample$within, collapse = ":"))
  list(
    x = as_frame(columns), parts = "x", roles = rep("x", length(judges)), own = judges,
    shown = judges, columns = judges, items = rownames(places), dropped = 0L, has_formula = FALSE,
    score = sample$own[1], name = sprintf("%s of %s by %s", sample$own[1], names[1], names[2])
  )
}

# The place of each item's rating by each judge, or NA. `rows` are the ratings' rows in the data.
rating_places <- function(item, judge, rows) {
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
  replace(places, cells, seq_along(cells))
}

warn_missing_ratings <- function(sample, methods) {
  values <- sample$x
  unrated <- which(is.na(values), arr.ind = TRUE)
  if (nrow(unrated) == 0) return(invisible())
  first <- utils::head(unrated, 1e4)
  named <- sprintf(
    "%s by %s", encodeString(sample$items[first[, 1]], quote = "\""),
    encodeString(colnames(values)[first[, 2]], quote = "\"")
  )
  dropped <- length(unique(unrated[, 1]))
  report <- if (nrow(values) - dropped < 2) abort else warn
  report(
    "Every judge must rate every item, so %s of the %s items %s dropped. There is no rating of %s.
    Leave out a judge to keep the items that the others have rated.",
    show_count(dropped), show_count(nrow(values)), if (dropped == 1) "is" else "are",
    show_list(named), class = c("wtest_missing_rating", "wtest_dropped")
  )
}
