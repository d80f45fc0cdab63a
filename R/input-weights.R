# Reading sampling weights, and telling them from what else users call weights.

read_weights <- function(variables, n) {
  weights <- variables[[1]]
  if (is.function(weights)) abort("`weights` must be numbers, not a function. %s", on_rank_weights)
  if (length(variables) > 1 || !is.numeric(weights) && !is.logical(weights)) {
    abort(
      "`weights` must be one variable of numbers, not %s.",
      if (length(variables) > 1) length(variables) else show_value(weights)
    )
  }
  if (length(weights) != n) {
    abort(
      "`weights` must have a number for each of the %s items, not %s. %s", show_count(n),
      show_count(length(weights)), on_rank_weights
    )
  }
  as_numbers(weights, "weights")
}

on_rank_weights <- paste(
  "A weight for each rank belongs to the statistic, as in",
  "method = wr_weighted_spearman(weights = ...)."
)

# Items of weight 0 are absent. The rest are scaled so that no sum of them can overflow.
with_positive_weights <- function(sample) {
  weights <- sample$study$weights
  if (is.null(weights) || all(is.na(weights))) return(sample)
  ends <- c(min(weights, na.rm = TRUE), max(weights, na.rm = TRUE))
  if (ends[1] < 0 || ends[2] == Inf) {
    row <- which(weights < 0 | weights == Inf)[1]
    abort(
      "`weights` must be finite and not negative, but that of item %s is %s.",
      (sample$items %||% seq_along(weights))[row], show_value(weights[row])
    )
  }
  if (ends[2] == 0) abort("`weights` are all 0, so no item is left.")
  if (ends[1] < ends[2]) hint_at_other_weights(weights, sample)
  sample$study$weights <- weights <- weights / ends[2]
  if (ends[1] / ends[2] > 0) return(sample)
  without_empty_blocks(sample_rows(sample, which(is.na(weights) | weights > 0)))
}

# Counts, and weights for the ranks, would both be misread as sampling weights. The first few
# weights usually rule both out, which spares a pass over them all.
hint_at_other_weights <- function(weights, sample) {
  name <- sample$study$names$weights
  is_falling <- function(values) isFALSE(is.unsorted(-values, strictly = TRUE))
  if (looks_like_counts(weights, name, sample)) {
    inform(
      "`weights` are taken as sampling weights, so each row is one item. If they count items, use
      wtest_grouped(xtabs(%s ~ x + y)), or repeat each row that often.", name,
      class = "wtest_counts_as_weights"
    )
  } else if (length(weights) >= 5 && is_falling(weights[1:5]) && is_falling(weights)) {
    inform(
      "`weights` fall from row to row, but are taken as the sampling weights of those rows. %s",
      on_rank_weights, class = "wtest_rank_weights"
    )
  }
}

# They are whole, and either named like counts, or there is one for each cell of a table.
looks_like_counts <- function(weights, name, sample) {
  is_whole <- function(values) all(values == round(values), na.rm = TRUE)
  if (!is_whole(utils::head(weights, 100)) || !is_whole(weights)) return(FALSE)
  if (grepl("(^|\\$)(n|counts?|freq(uency)?)$", name, ignore.case = TRUE)) return(TRUE)
  if (length(sample$roles) > 5 || length(weights) > 1e4) return(FALSE)
  as_list <- function(part) if (is.list(part)) as.list(part) else asplit(as.matrix(part), 2)
  cells <- lapply(do.call(c, lapply(sample[sample$parts], as_list)), function(v) match(v, v))
  all(lengths(lapply(cells, unique)) <= length(weights) / 2) && !anyDuplicated(list2DF(cells))
}

abort_if_survey <- function(input) {
  is_design <- function(value) inherits(value, c("survey.design", "svyrep.design"))
  name <- names(Filter(is_design, input[intersect(c("data", "x", "y"), names(input))]))
  if (length(name) == 0) return(invisible())
  abort(
    "`%s` is a survey design, which is not read. Give its data frame, model.frame(design), with
    weights = weights(design, \"sampling\") and the first stage as `cluster`. For strata or
    replicate weights, put wcor(weights = ) inside survey::withReplicates().", name[1]
  )
}
