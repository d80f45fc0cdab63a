# The ratings of a concordance, which go judge by judge. No judge need rate every item. The list
# holds:
#   n, labels      the number of items, and their names or row numbers
#   judges, sizes  each judge's name and number of ratings
#   items, values  each rating's item, from 1 to n, and its value. The largest is the top.
# with_scores() adds:
#   by_rank, kinds  the scores for each distinct size, and each judge's index into them
#   scores          of each rating, centred within its judge

# From a matrix with a column for each judge.
table_ratings <- function(values, labels) {
  n <- nrow(values)
  ratings <- list(
    n = n, labels = labels, judges = make.unique(column_names(values)),
    sizes = rep(n, ncol(values)), items = rep.int(seq_len(n), ncol(values)), values = c(values)
  )
  if (anyNA(values)) rating_rows(ratings, !is.na(ratings$values)) else ratings
}

# The table of any field, with NA where there is no rating.
rating_table <- function(ratings, field) {
  count <- length(ratings$sizes)
  if (!is_in_table_order(ratings)) {
    cells <- ratings$items + (judge_of(ratings) - 1) * ratings$n
    field <- replace(rep(NA_real_, as.double(ratings$n) * count), cells, field)
  }
  matrix(field, ratings$n, count, dimnames = list(NULL, ratings$judges))
}

judge_of <- function(ratings) rep.int(seq_along(ratings$sizes), ratings$sizes)

is_complete <- function(ratings) all(ratings$sizes == ratings$n)

item_counts <- function(ratings) tabulate(ratings$items, ratings$n)

# Every item must have a rating.
item_sums <- function(ratings, field) {
  if (is_in_table_order(ratings)) return(.rowSums(field, ratings$n, length(ratings$sizes)))
  c(rowsum(field, ratings$items))
}

is_in_table_order <- function(ratings) {
  is_complete(ratings) && all(ratings$items == seq_len(ratings$n))
}

judge_sums <- function(ratings, field) {
  if (is_complete(ratings)) return(.colSums(field, ratings$n, length(ratings$sizes)))
  c(rowsum(as.double(field), judge_of(ratings), reorder = FALSE))
}

# Only these of the ratings, which must still go judge by judge. All the judges and items stay.
rating_rows <- function(ratings, rows) {
  ratings$sizes <- tabulate(judge_of(ratings)[rows], length(ratings$sizes))
  fields <- intersect(c("items", "values", "scores"), names(ratings))
  replace(ratings, fields, lapply(ratings[fields], `[`, rows))
}

# Only these judges, and the items that they have rated.
with_judges <- function(ratings, is_kept) {
  if (!all(is_kept)) {
    ratings <- rating_rows(ratings, is_kept[judge_of(ratings)])
    fields <- intersect(c("judges", "sizes", "kinds"), names(ratings))
    ratings[fields] <- lapply(ratings[fields], `[`, is_kept)
  }
  is_rated <- item_counts(ratings) > 0
  if (all(is_rated)) return(ratings)
  ratings$items <- cumsum(is_rated)[ratings$items]
  ratings$labels <- ratings$labels[is_rated]
  replace(ratings, "n", sum(is_rated))
}

# Numbers the items by their `consensus`, and sorts the judges by what they said, and each judge's
# ratings from the largest score. A seeded result then does not depend on the order of the data.
# `places` has each item's new number.
in_standard_order <- function(ratings, consensus) {
  key <- function(sums) zapsmall(sums, 9)
  scores <- ratings$scores
  by_item <- order(
    -consensus, item_counts(ratings), key(item_sums(ratings, scores^2)),
    key(item_sums(ratings, scores^3))
  )
  places <- order(by_item)
  items <- places[ratings$items]
  by_judge <- order(
    -ratings$sizes, key(judge_sums(ratings, sqrt(items))), key(judge_sums(ratings, scores^2)),
    key(judge_sums(ratings, scores * sqrt(items)))
  )
  rows <- order(order(by_judge)[judge_of(ratings)], -scores, -ratings$values, items)
  list(
    n = ratings$n, places = places, sizes = ratings$sizes[by_judge], items = items[rows],
    values = ratings$values[rows], scores = scores[rows], by_rank = ratings$by_rank,
    kinds = ratings$kinds[by_judge]
  )
}
