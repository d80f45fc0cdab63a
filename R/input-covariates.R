# Reading covariates, and checking that the items can bear them. They become a data frame of doubles
# and factors. R/panel-covariates.R makes the terms of their model.

covariate_models <- c("probit", "linear")

check_covariate_model <- function(model, has_covariates) {
  if (!has_covariates && (is.null(model) || identical(model, covariate_models))) return(NULL)
  model <- check_choice(model %||% covariate_models, covariate_models, "covariate.model")
  if (!has_covariates && model != "probit") abort("`covariate.model` needs `covariates`.")
  if (has_covariates) model
}

read_covariates <- function(variables, n) {
  read <- function(variable, name) {
    if (NROW(variable) != n) {
      abort(
        "`covariates` must have a value for each of the %s items, but `%s` has %s.", show_count(n),
        name, show_count(NROW(variable))
      )
    }
    if (is_unordered(variable)) return(read_labels(variable, name))
    # Adding 0 makes a copy, as a result keeps its covariates.
    as_ordered_values(variable, name) + 0
  }
  as_frame(Map(read, variables, names(variables)))
}

# The numbers of the covariates in each product. `uses` says which variables of a formula are in
# each of its terms, and a variable that is a matrix makes several covariates.
interactions_of <- function(uses, widths) {
  columns <- split(seq_len(sum(widths)), rep(seq_along(widths), widths))
  products <- lapply(which(colSums(uses) > 1), function(term) {
    asplit(unname(as.matrix(expand.grid(columns[uses[, term]]))), 1)
  })
  lapply(unname(do.call(c, products)), as.vector)
}

check_covariates <- function(sample, method) {
  study <- sample$study
  sizes <- if (is.null(sample$block)) nrow(study$covariates) else tabulate(sample$block)
  scores <- block_scores(method, max(sizes))$scores[[1]]
  if (!is.null(scores) && (scores$form != "linear" || length(scores$a) != 1)) {
    abort(
      "`covariates` need a statistic that multiplies a score of x by a score of y, which %s does
      not. Use \"spearman\", \"topdown\", \"normal\", \"geometric\", \"blest\",
      \"weighted_spearman\" or \"weighted_topdown\". Or make blocks of the covariate, as in
      y ~ x | sex.", format(method)
    )
  }
  check_term_count(study, sample$block, sizes)
  check_not_collinear(study$covariates, sample$block)
  for (k in if (!has_columns(sample$x)) 1:2) {
    is_same <- function(covariate) identical(covariate, sample[[sample$parts[k]]])
    if (!any(vapply(study$covariates, is_same, TRUE))) next
    abort("`covariates` include `%s` itself, so nothing of it is left to test.", sample$labels[k])
  }
}

# The largest block must bear them, each as one straight line or as a factor.
check_term_count <- function(study, block, sizes) {
  n <- max(sizes)
  if (!is.null(block)) study <- study_rows(study, which(as.integer(block) == which.max(sizes)))
  widths <- covariate_widths(study$covariates)
  count <- term_count(widths, study, 1)
  if (count <= most_terms(n, study$model)) return(invisible())
  widest <- which.max(widths * vapply(study$covariates, is.factor, TRUE))
  abort(
    "`covariates` make %s terms, but %s items%s bear at most %s. %s", show_count(count),
    show_count(n), if (is.null(block)) "" else ", as in the largest block,",
    show_count(most_terms(n, study$model)),
    if (is.factor(study$covariates[[widest]]) && widths[widest] > 4) {
      sprintf(
        "`%s` is a factor of %s levels: give it as blocks, or merge levels.", names(widths)[widest],
        show_count(widths[widest] + 1)
      )
    } else {
      "Leave some out."
    },
    class = "wtest_too_many_terms"
  )
}

# Among their values, or among their ranks, which are all that the model sees.
check_not_collinear <- function(covariates, block) {
  groups <- if (is.null(block)) rep(1L, nrow(covariates)) else as.integer(droplevels(block))
  is_constant <- vapply(covariates, function(z) all(z == z[match(groups, groups)]), TRUE)
  if (any(is_constant)) {
    abort(
      "`covariates` include `%s`, which is constant %s. Leave it out.",
      names(which(is_constant))[1],
      if (is.null(block)) "among the complete items" else "within each block"
    )
  }
  finite_values <- function(z) if (all(is.finite(z))) to_unit_scale(z) else mid_ranks(z)
  for (numbers_of in list(finite_values, mid_ranks)) {
    columns <- lapply(covariates, first_order_terms, numbers_of)
    terms <- do.call(cbind, columns)
    found <- qr(terms - (rowsum(terms, groups) / tabulate(groups))[groups, , drop = FALSE])
    owners <- rep(seq_along(columns), vapply(columns, ncol, 0L))
    # Within blocks, a factor may lose some of its levels and still say something.
    lost <- if (is.null(block)) {
      owners[found$pivot[-seq_len(found$rank)]]
    } else {
      setdiff(owners, owners[found$pivot[seq_len(found$rank)]])
    }
    if (length(lost) == 0) next
    abort(
      "`covariates` are collinear: `%s` follows from the others, or from their ranks. Leave it
      out.", names(covariates)[lost[1]]
    )
  }
}
