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

# Gives a sample of long ratings their labels as its `items`, and their judges as its blocks. Its
# `score` is the name of the ratings. A row without a rating needs no labels, as a file may end in
# rows of bare commas.
label_ratings <- function(sample) {
  if (is.null(sample$block)) abort(ratings_usage)
  judge <- read_rating_labels(sample$block)
  is_unlabelled <- is.na(sample$item) | is.na(judge)
  numbers <- sample$items %||% seq_along(judge)
  lost <- which(is_unlabelled & !is_missing(sample$x))[1]
  if (!is.na(lost)) {
    abort(
      "The rating in row %s has no %s. Leave it out with `subset`.", numbers[lost],
      if (is.na(sample$item[lost])) "item" else "judge"
    )
  }
  rows <- which(!is_unlabelled)
  item <- droplevels(sample$item[rows])
  judge <- droplevels(judge[rows])
  check_one_rating_each(item, judge, numbers[rows])
  names <- c(gsub(", ", ":", sample$own[2]), paste(sample$within, collapse = ":"))
  judges <- levels(judge)
  list(
    x = take_rows(sample$x, rows), parts = "x", block = as_frame(list(judge)),
    items = as.character(item), item_labels = levels(item), roles = rep("x", length(judges)),
    own = judges, shown = judges, columns = judges, dropped = 0L, has_formula = FALSE,
    score = sample$own[1], name = sprintf("%s of %s by %s", sample$own[1], names[1], names[2])
  )
}

# `rows` are the ratings' rows in the data.
check_one_rating_each <- function(item, judge, rows) {
  if (nlevels(judge) < 2) abort("`formula` must have 2 or more judges, not %d.", nlevels(judge))
  cells <- as.double(item) + (as.double(judge) - 1) * nlevels(item)
  again <- anyDuplicated(cells)
  if (again == 0) return(invisible())
  abort(
    "The judge %s rates the item %s more than once, in rows %s. Keep one rating, or their mean.",
    show_labels(as.character(judge[again])), show_labels(as.character(item[again])),
    show_list(rows[cells == cells[again]]), class = "wtest_repeated_rating"
  )
}

# Turns a sample of long ratings into one with a column for each judge.
spread_ratings <- function(sample) {
  sample <- label_ratings(sample)
  labels <- sample$item_labels
  count <- length(sample$own)
  if (is_too_sparse(length(sample$items), length(labels), count)) {
    abort(
      "Every judge must rate every item, but %s ratings are far too few for %s items and %s judges.
      To use them all, give incomplete = \"keep\". The formula is score ~ item | judge.",
      show_count(length(sample$items)), show_count(length(labels)), show_count(count)
    )
  }
  places <- matrix(NA_integer_, length(labels), count, dimnames = list(NULL, sample$own))
  places[cbind(match(sample$items, labels), sample$block[[1]])] <- seq_along(sample$items)
  sample$x <- as_frame(apply(places, 2, take_rows, x = sample$x, simplify = FALSE))
  sample$block <- NULL
  replace(sample, "items", list(labels))
}

# Whether a table of items by judges would be out of all proportion to the ratings.
is_too_sparse <- function(ratings, items, judges) as.double(items) * judges > max(20 * ratings, 1e6)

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
    %s",
    show_count(dropped), show_count(nrow(values)), if (dropped == 1) "is" else "are",
    show_list(named), advice_on_ratings, class = c("wtest_missing_rating", "wtest_dropped")
  )
}
