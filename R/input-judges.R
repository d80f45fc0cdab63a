# Reading the judges of a concordance, from a column for each or from long ratings, and the argument
# `incomplete`.

advice_on_ratings <- paste(
  "To keep every rating, give incomplete = \"keep\".",
  "To leave out judges and not items, give \"drop.judges\"."
)

# A sample with `ratings`, as R/ratings.R describes them, and the number of `dropped_judges`. Its
# `dropped` counts items.
read_judges <- function(input, method, incomplete) {
  drops_items <- incomplete == "drop.items"
  if (!drops_items) {
    input$na.action <- passing_action(input)
    warn_if_zeros_may_be_gaps(input$x)
  }
  sample <- read_sample(input, judges_shape(input, drops_items), list(method))
  is_wide <- has_columns(sample$x)
  given <- if (is_wide) wide_ratings(sample) else long_ratings(sample)
  ratings <- with_judges(given, given$sizes >= 2)
  if (incomplete == "drop.judges") ratings <- complete_judges(ratings, !is_wide)
  check_design(ratings)
  if (!is_wide) names(sample$top) <- sample$own
  sample$dropped <- sample$dropped + given$n - ratings$n
  c(sample, list(ratings = ratings, dropped_judges = length(given$sizes) - length(ratings$sizes)))
}

judges_shape <- function(input, drops_items = TRUE) {
  usage <- "Give `x`, with a column for each judge, or a formula and its data."
  complete <- if (drops_items) "x"
  if (length(input$formula) < 3 && !has_blocks(input)) {
    return(new_shape(
      list(x = read_columns), usage, table_terms, prepare = check_several_columns,
      complete = complete, noun = "judge", advice = advice_on_ratings
    ))
  }
  new_shape(
    list(x = read_column, item = read_rating_labels), usage, rating_terms, block = "judge",
    prepare = if (drops_items) spread_ratings else label_ratings, complete = complete,
    check_missing = if (drops_items) warn_missing_ratings, noun = "judge",
    advice = advice_on_ratings
  )
}

# `incomplete` takes the place of `na.action`, whose default a script may have passed on.
passing_action <- function(input) {
  action <- if (!is.null(input$na.action)) chosen_na_action(input) else stats::na.pass
  if (is_omitting_action(action) || identical(action, stats::na.pass)) return(stats::na.pass)
  abort("`na.action` and `incomplete` both say what to do about missing ratings. Give only one.")
}

warn_if_zeros_may_be_gaps <- function(x) {
  load_methods(x, "x")
  if (!is_sparse(x) || anyNA(x)) return(invisible())
  warn(
    "`x` is sparse, and its zeros are taken as ratings. If they are missing, give a row for each
    rating, as in wtest_concordance(x ~ i | j, Matrix::summary(x), incomplete = \"keep\").",
    class = "wtest_missing_rating"
  )
}

wide_ratings <- function(sample) {
  labels <- c(sample$items) %||% seq_len(nrow(sample$x))
  table_ratings(if (sample$largest) sample$x else -sample$x, labels)
}

long_ratings <- function(sample) {
  judge <- as.integer(sample$block)
  items <- match(sample$items, sample$item_labels)
  rows <- order(judge, items)
  rows <- rows[!is.na(sample$x[rows])]
  list(
    n = length(sample$item_labels), labels = sample$item_labels, judges = sample$own,
    sizes = tabulate(judge[rows], length(sample$own)), items = items[rows],
    values = (sample$x * ifelse(sample$largest, 1, -1)[judge])[rows]
  )
}

# A missing row of long ratings is hard to see, so there any loss gets a warning.
complete_judges <- function(ratings, is_long) {
  is_kept <- ratings$sizes == ratings$n
  if (all(is_kept)) return(ratings)
  report <- if (sum(is_kept) < 2) abort else if (is_long || mean(is_kept) <= 0.5) warn
  if (!is.null(report)) {
    report(
      "%s of the %s judges %s dropped for not rating every item: %s. To keep every rating, give
      incomplete = \"keep\".",
      show_count(sum(!is_kept)), show_count(length(is_kept)),
      if (sum(!is_kept) == 1) "is" else "are", show_labels(ratings$judges[!is_kept]),
      class = c("wtest_missing_rating", "wtest_dropped")
    )
  }
  with_judges(ratings, is_kept)
}

# The test of incomplete ratings factors a matrix whose side is the items or the judges, whichever
# are fewer.
check_design <- function(ratings) {
  count <- length(ratings$sizes)
  if (count < 2) {
    abort_too_few("At least 2 judges must have 2 or more ratings each, but %d did.", count)
  }
  side <- min(count, ratings$n)
  if (is_complete(ratings) || side <= 5000 && side * as.double(length(ratings$items)) <= 2e10) {
    return(invisible())
  }
  abort(
    "`incomplete` = \"keep\" is past its limit with %s ratings of %s items by %s judges. The items
    or the judges must be at most 5,000, and their number times the ratings at most 2e10. Keep the
    items with most ratings, or a sample of the judges.",
    show_count(length(ratings$items)), show_count(ratings$n), show_count(count),
    class = "wtest_too_large"
  )
}
