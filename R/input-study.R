# Reading how a study was run: `cluster`, `weights`, `average.by` and `covariates`. A sample that
# has any of them has a `study`, which is a list of those that were given, by row, and of:
#   names                 what the user called each
#   unknown               the number of rows in which any was missing, or NULL
#   model, interactions   for the covariates; see R/input-covariates.R
#   rows, averaged        once the rows have been averaged; see R/input-averages.R
#   counts                from study_counts(), once the sample is complete

study_arguments <- c("cluster", "weights", "average.by", "covariates")

# Whether its estimate or its test differs from that of independent items that are all alike.
is_study <- function(study) is_resampled(study) || !is.null(study$covariates)

# Whether its p-values come from resampling.
is_resampled <- function(study) any(c("cluster", "weights", "averaged") %in% names(study))

# NULL if there is none. Its `columns` are those of the data that it names, which are no rankings.
read_study <- function(input) {
  names <- study_arguments[study_arguments %in% names(input)]
  if (length(names) == 0 && is.null(input$covariate.model)) return(NULL)
  given <- lapply(stats::setNames(nm = names), look_up_all, input)
  given <- given[lengths(lapply(given, `[[`, "variables")) > 0]
  model <- check_covariate_model(input$covariate.model, !is.null(given$covariates))
  if (length(given) == 0) return(NULL)
  list(given = given, model = model, columns = unlist(lapply(given, `[[`, "columns")))
}

# `found` is from read_study().
with_study <- function(sample, found) {
  n <- NROW(sample$x)
  variables <- lapply(found$given, `[[`, "variables")
  readers <- list(
    cluster = read_cluster, weights = read_weights, covariates = read_covariates,
    average.by = function(labels, n) as_blocks(labels, n, "average.by")
  )
  sample$study <- c(
    Map(function(read, own) read(own, n), readers[names(variables)], variables),
    list(
      names = lapply(variables, names), model = found$model,
      interactions = found$given$covariates$interactions
    )
  )
  if (is.character(sample$items) && !sample$has_formula) {
    items <- list(x = stats::setNames(nm = sample$items))
    check_alignment(c(items, lapply(variables, `[[`, 1)))
  }
  sample
}

read_cluster <- function(variables, n) {
  if (length(variables) == 1) return(as_blocks(variables, n, "cluster"))
  abort(
    "`cluster` must be one variable, not %d. If clusters lie within others, give the outermost. For
    their combinations, use interaction().", length(variables)
  )
}

# Its variables by row, in one named list.
study_variables <- function(study) {
  c(study[intersect(setdiff(study_arguments, "covariates"), names(study))], study$covariates)
}

# The inverse of that.
with_study_variables <- function(study, variables) {
  if (is.null(study)) return(NULL)
  lone <- intersect(setdiff(study_arguments, "covariates"), names(study))
  study[lone] <- variables[seq_along(lone)]
  is_covariate <- seq_along(variables) > length(lone)
  if (any(is_covariate)) study$covariates <- as_frame(variables[is_covariate])
  study
}

study_rows <- function(study, rows) {
  if (is.null(study)) return(NULL)
  if (!is.null(study$averaged)) study$averaged <- averaged_rows(study$averaged, rows)
  with_study_variables(study, lapply(study_variables(study), take_rows, rows))
}

# Drops the items for which any of its variables is missing, and warns if that is half of them.
without_unknown_study <- function(sample) {
  variables <- Filter(anyNA, study_variables(sample$study))
  if (length(variables) == 0) return(sample)
  n <- NROW(sample$x)
  rows <- which(missing_in_rows(as_frame(variables)) == 0)
  counts <- vapply(variables, function(own) sum(is.na(own)), 0)
  causes <- show_list(sprintf("`%s` (%s)", names(counts), show_count(counts))[order(-counts)])
  if (length(rows) == 0) abort("No item is left, as values are missing in %s.", causes)
  if (length(rows) <= n / 2) {
    warn(
      "%s of the %s items are left out, as values are missing in %s.", show_count(n - length(rows)),
      show_count(n), causes, class = "wtest_dropped"
    )
  }
  sample$study$unknown <- n - length(rows)
  sample$dropped <- sample$dropped + sample$study$unknown
  sample_rows(sample, rows)
}

# The last step of reading. The pairs of a table may have their own rows, or need the rows again, so
# such a table is averaged only later, and its study has the `sizes` of the blocks' items.
complete_study <- function(sample, shape, methods) {
  if (NROW(sample$x) == 0) return(sample)
  nouns <- c(cluster = "cluster", average.by = "item")
  for (name in names(nouns)) {
    labels <- sample$study[[name]]
    if ("" %in% levels(labels) && "" %in% labels) warn_blank_label(name, nouns[[name]])
  }
  items <- sample
  if (!is.null(sample$study$average.by)) {
    is_late <- has_columns(sample$x) && (is_study(sample$study) || has_holes(sample))
    items <- averaged_sample(if (is_late) replace(sample, "parts", list(NULL)) else sample)
    check_enough_averages(items, shape)
    sample <- if (is_late) sample else items
  }
  sample$study$counts <- study_counts(items)
  if (!is.null(items$study$covariates)) check_covariates(items, methods[[1]])
  sample
}

has_holes <- function(data) {
  any(vapply(data[c("x", "y")], function(side) is_sparse(side) || anyNA(side), TRUE))
}

# The `sizes` of the blocks, and the shares of the weight that the `clusters` and the `items` hold.
study_counts <- function(sample) {
  study <- sample$study
  n <- if (is.null(study$rows)) NROW(sample$x) else length(sample$items)
  rows <- study$averaged %||% study
  clusters <- if (!is.null(rows$cluster)) {
    totals <- rowsum(rows$weights %||% rep(1, length(rows$cluster)), as.integer(rows$cluster))
    stats::setNames(totals[, 1] / sum(totals), levels(rows$cluster)[as.integer(rownames(totals))])
  }
  list(
    sizes = if (is.null(sample$block)) n else tabulate(sample$block), clusters = clusters,
    effective = if (!is.null(study$weights)) effective_count(study$weights), rows = study$rows,
    is_averaged_anew = !is.null(study$averaged)
  )
}
