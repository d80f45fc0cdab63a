# `average.by`: the rows of a block that share a label become one item, by their weighted mean.
# The study then has the number of `rows`. If an item spans several clusters, each resample is
# averaged anew, so the study keeps those rows as `averaged`: their `columns`, `cluster` and
# `weights`, and their `items`, which are numbered from 0.

check_can_average <- function(sample) {
  as_list <- function(part) if (is.data.frame(part)) as.list(part) else rep(list(part), NCOL(part))
  is_graded <- vapply(do.call(c, lapply(sample$variables, as_list)), is.factor, TRUE)
  if (any(is_graded)) {
    abort(
      "`average.by` needs numbers, but `%s` is an ordered factor. To average its grades as 1, 2 and
      so on, use as.integer().", sample$shown[is_graded][1]
    )
  }
  numbers <- c(sample[sample$parts], sample$study$covariates)
  if (any(vapply(numbers, function(part) any(is.infinite(part)), TRUE))) {
    abort("`average.by` cannot average infinite values. Make them finite, or NA to drop them.")
  }
}

averaged_sample <- function(sample) {
  study <- sample$study
  labels <- study$average.by
  items <- as.integer(crossed_blocks(sample$block %||% factor(character(length(labels))), labels))
  first <- match(seq_len(max(items)), items)
  rows <- list(items = items - 1L, weights = study$weights)
  mean_of <- function(values) {
    means <- cpp_average_rows(c(list(columns = list(as.matrix(values))), rows), length(first))
    if (!has_columns(values)) return(means)
    matrix(means, length(first), dimnames = list(NULL, colnames(values)))
  }
  is_fixed <- function(labels) all(as.integer(labels) == as.integer(labels)[first][items])
  study$average.by <- NULL
  study$rows <- length(items)
  if (!is.null(study$cluster) && !is_fixed(study$cluster)) {
    study$averaged <- c(list(columns = sample[sample$parts], cluster = study$cluster), rows)
    study$cluster <- NULL
  }
  study$cluster <- study$cluster[first]
  if (!is.null(study$weights)) {
    study$weights <- as.vector(rowsum(study$weights, items)) / tabulate(items)
  }
  if (!is.null(study$covariates)) {
    study$covariates <- as_frame(Map(function(z, name) {
      if (!is.factor(z)) return(mean_of(z))
      if (is_fixed(z)) return(z[first])
      abort("`covariates` include `%s`, a factor that varies within an item of `average.by`.", name)
    }, study$covariates, names(study$covariates)))
  }
  sample[sample$parts] <- lapply(sample[sample$parts], mean_of)
  sample[c("study", "items", "is_copy")] <- list(study, as.character(labels[first]), TRUE)
  sample$block <- sample$block[first]
  sample[c("rows", "captions", "variables")] <- NULL
  sample
}

check_enough_averages <- function(sample, shape) {
  if (length(sample$items) >= max(shape$least, 2)) return(invisible())
  abort("`average.by` makes one item of all the complete rows, so there is nothing to rank.")
}

# With only the rows of these items, which are numbered anew in this order.
averaged_rows <- function(averaged, items) {
  averaged$items <- match(averaged$items + 1L, items) - 1L
  if (!anyNA(averaged$items)) return(averaged)
  kept <- which(!is.na(averaged$items))
  by_row <- setdiff(names(Filter(length, averaged)), "columns")
  averaged[by_row] <- lapply(averaged[by_row], take_rows, kept)
  averaged$columns <- lapply(averaged$columns, take_rows, kept)
  averaged
}
