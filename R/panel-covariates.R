# The model of a block's covariates, as src/statistic/weighted.h takes it. ?"wranktest-studies"
# states the rules.

# A fit takes about 7 Newton steps, and 20 if the covariates nearly separate the values.
most_newton_steps <- 100

# A probit's slopes are penalised by this much of half the variance of their linear predictor. It
# keeps them finite if the covariates separate the values.
probit_ridge <- 0.01

# A probit takes three items for each term and its intercept. The other limits bound time and
# memory.
most_terms <- function(n, model) {
  max(min(if (model == "linear") n - 3 else n %/% 3 - 1, 300, 2e8 %/% n), 0)
}

# The most terms that each covariate could make by itself.
covariate_widths <- function(covariates) vapply(covariates, function(z) length(unique(z)) - 1, 0)

# With splines of `df` degrees of freedom.
term_count <- function(widths, study, df) {
  is_factor <- vapply(study$covariates, is.factor, TRUE)
  own <- function(df) ifelse(is_factor, widths, pmin(widths, df))
  sum(own(df), vapply(study$interactions, function(members) prod(own(1)[members]), 0))
}

spline_df <- function(widths, study, n) {
  df <- if (study$model == "linear") 1 else max(floor(log(n / 4)), 1)
  most <- min(n / 5, most_terms(n, study$model))
  while (df > 1 && term_count(widths, study, df) > most) df <- df - 1
  df
}

# How many times the work of a plain resample one with a fit takes.
fitting_effort <- function(terms, is_linear) if (is_linear) 2 + terms^2 / 50 else 20 + terms^2 / 20

# NULL if the block's items cannot bear the covariates.
covariate_model <- function(study, scores) {
  n <- nrow(study$covariates)
  widths <- covariate_widths(study$covariates)
  is_borne <- max(term_count(widths, study, 1), 1) <= most_terms(n, study$model)
  if (is.null(scores) || !is_borne) return(NULL)
  is_linear <- study$model == "linear"
  df <- spline_df(widths, study, n)
  score <- if (is_linear) {
    function(z) cpp_stretch_scores(to_unit_scale(scores$b[[1]]), z, study$weights)
  } else {
    function(z) stats::qnorm(mid_ranks(z) / (n + 1))
  }
  straight <- lapply(study$covariates, first_order_terms, score)
  curved <- Map(function(z, own, width) {
    if (is.factor(z) || min(df, width) < 2) own else natural_spline(own[, 1], min(df, width))
  }, study$covariates, straight, widths)
  products <- lapply(study$interactions, function(members) Reduce(row_products, straight[members]))
  columns <- do.call(cbind, unname(c(curved, products)))
  # If nothing varies in this block, one term of zeros adjusts for nothing.
  terms <- if (ncol(columns) == 0) matrix(0, 1, n) else t(columns) - colMeans(columns)
  covariances <- tcrossprod(terms) / n
  # The diagonal makes up for terms that happen to be collinear in this block.
  spreads <- ifelse(diag(covariances) > 0, diag(covariances), 1)
  ridge <- diag(1e-10 * spreads, nrow(terms)) + if (is_linear) 0 else probit_ridge * covariances
  list(terms = terms, ridge = ridge, is_linear = is_linear, most_steps = most_newton_steps)
}

# As rank(), in a fifth of the time.
mid_ranks <- function(z) cpp_stretch_scores(rev(cpp_ranks(length(z))), z, NULL)

# A matrix: a column of numbers_of(z) or, for a factor, an indicator of each level but the first.
# A constant has none.
first_order_terms <- function(z, numbers_of) {
  if (all(z == z[1])) return(matrix(0, length(z), 0))
  if (!is.factor(z)) return(cbind(numbers_of(z)))
  codes <- as.integer(z)
  outer(codes, sort(unique(codes))[-1], `==`) + 0
}

# The knots go by the distinct values, so that a large tie cannot make two of them one.
natural_spline <- function(scores, df) {
  knots <- stats::quantile(unique(scores), seq_len(df - 1) / df, names = FALSE)
  unclass(splines::ns(scores, knots = knots))
}

row_products <- function(first, second) {
  first[, rep(seq_len(ncol(first)), ncol(second)), drop = FALSE] *
    second[, rep(seq_len(ncol(second)), each = ncol(first)), drop = FALSE]
}

# `fits` are as Fit numbers them in src/statistic/weighted.h, for the columns with these `labels`.
warn_about_fits <- function(fits, labels) {
  named <- function(fit) show_list(sprintf("`%s`", unique(labels[fits %in% fit])))
  if (any(fits %in% 2)) {
    warn(
      "The model of %s given `covariates` did not converge, so the result may be wrong. Use fewer
      covariates.", named(2), class = "wtest_unconverged"
    )
  }
  if (any(fits %in% 1)) {
    warn(
      "`covariates` predict the order of %s perfectly, so hardly anything of it is left to test.",
      named(1), class = "wtest_separation"
    )
  }
}
