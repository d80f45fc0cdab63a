# Reading how a study was run: `cluster`, `weights`, `average.by` and `covariates`. A sample that
# has any of them has a `study`, which is a list of those that were given, by row, and of:
#   names                 what the user called each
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
  given <- lapply(stats::setNames(nm = intersect(study_arguments, names(input))), look_up_all, input)
  given <- given[lengths(lapply(given, `[[`, "variables")) > 0]
  model <- check_covariate_model(input$covariate.model, !is.null(given$covariates))
  if (length(given) == 0) return(NULL)
  list(given = given, model = model, columns = unlist(lapply(given, `[[`, "columns")))
}

# One of the arguments as a named list of `variables`, with the `columns` of the data that they use.
# It may be an expression, a one-sided formula or the names of columns.
look_up_all <- function(name, input) {
  expression <- input[[name]]
  if (name == "covariates" && is_call_to(expression, "+")) {
    abort("`covariates` is the sum %1$s. To adjust for each, write ~ %1$s.", name_of(expression))
  }
  value <- look_up(input, name, is_lazy = TRUE)
  known <- data_columns(input)
  is_names <- is.character(value) && length(value) %in% seq_along(known) &&
    (length(value) == 1 || all(value %in% known))
  if (is_names) value <- stats::reformulate(sprintf("`%s`", value), env = emptyenv())
  if (inherits(value, "formula")) return(formula_variables(value, name, input))
  if (is.null(value)) return(warn_if_misspelt(expression, name, input))
  label <- if (is.language(expression)) name_of(expression) else name
  list(
    variables = spread_variables(value, label), columns = intersect(variables_in(expression), known)
  )
}

formula_variables <- function(formula, name, input) {
  if (length(formula) == 3 || !is.null(formula_sides(formula)$bar)) {
    abort("`%s` must be a formula with one side and no bar, as in ~ a + b.", name)
  }
  others <- if (!is.null(input$formula)) setdiff(data_columns(input), all.vars(input$formula))
  dot <- if (length(others) > 0) as_frame(stats::setNames(as.list(others), others))
  terms <- call_user(name, stats::terms, formula, data = dot)
  uses <- attr(terms, "factors") > 0
  if (length(uses) == 0) return(NULL)
  expressions <- as.list(attr(terms, "variables"))[-1][rowSums(uses) > 0]
  spread <- lapply(expressions, function(expression) {
    source <- list(data = data_for(expression, input) %||% input$data, formula = formula)
    if (is.null(source$data)) source$data <- Find(is.data.frame, list(input$x, input$y))
    spread_variables(evaluate_in_data(expression, source, name), name_of(expression))
  })
  list(
    variables = do.call(c, spread), columns = unlist(lapply(expressions, variables_in)),
    interactions = interactions_of(uses[rowSums(uses) > 0, , drop = FALSE], lengths(spread))
  )
}

# A named list of the columns of a matrix, data frame or list, or of a lone vector.
spread_variables <- function(value, label) {
  value <- as_dense(value, label)
  if (is.list(value) && !is.object(value) && any(lengths(value) > 1)) value <- as_frame(value)
  if (!has_columns(value) || inherits(value, "Surv")) return(stats::setNames(list(value), label))
  columns <- lapply(seq_len(ncol(value)), function(j) if (is.list(value)) value[[j]] else value[, j])
  names <- colnames(value) %||% character(ncol(value))
  is_unnamed <- is.na(names) | !nzchar(names) | is_number(names)
  names[is_unnamed] <- sprintf("%s[, %d]", label, which(is_unnamed))
  do.call(c, unname(Map(spread_variables, columns, names)))
}

# NULL means that there is none, but a misspelt column gives NULL too.
warn_if_misspelt <- function(expression, name, input) {
  if (!is_call_to(expression, "$")) return(NULL)
  scope <- attr(input$formula, ".Environment") %||% input$frames[[2]]
  if (is.data.frame(tryCatch(eval(expression[[2]], scope), error = function(e) NULL))) {
    warn("`%s` is ignored, as %s is NULL. Is the column misspelt?", name, name_of(expression))
  }
  NULL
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

# Counts, and weights for the ranks, would both be misread as sampling weights.
hint_at_other_weights <- function(weights, sample) {
  name <- sample$study$names$weights
  if (looks_like_counts(weights, name, sample)) {
    inform(
      "`weights` are taken as sampling weights, so each row is one item. If they count items, use
      wtest_grouped(xtabs(%s ~ x + y)), or repeat each row that often.", name,
      class = "wtest_counts_as_weights"
    )
  } else if (length(weights) >= 5 && isFALSE(is.unsorted(-weights, strictly = TRUE))) {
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

# Its variables by row, in one named list.
study_variables <- function(study) {
  c(study[intersect(setdiff(study_arguments, "covariates"), names(study))], study$covariates)
}

# The inverse of that.
with_study_variables <- function(study, variables) {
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
  sample$dropped <- sample$dropped + n - length(rows)
  sample_rows(sample, rows)
}

# The last step of reading. The pairs of a table may have their own rows, or need the rows again, so
# such a table is averaged only later, and its study has the `sizes` of the blocks' items.
complete_study <- function(sample, shape, methods) {
  if (NROW(sample$x) == 0) return(sample)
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
