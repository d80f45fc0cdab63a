# What a study (R/input-study.R) adds to a panel (R/panel.R):
#   is_study         TRUE
#   weights          of the rows, or NULL if they are equal
#   models           for each block, from covariate_model()
#   chances, test_variances, x_fits, y_fits   beside `estimates`; see src/analysis/study.h
#   clusters         of the rows, numbered from 0
#   averaged         in their place, if the items are means over the clusters, as averages_of()
#                    in src/r_panel_reader.h reads it
#   cluster_shares   of the whole weight
#   unit_count       the effective number of clusters, or of weighted items

with_weights_and_models <- function(panel, study) {
  panel$is_study <- TRUE
  if (any(study$weights != study$weights[1])) panel$weights <- study$weights
  if (is.null(study$covariates)) return(panel)
  panel$models <- Map(function(rows, scores) {
    covariate_model(if (length(panel$sizes) == 1) study else study_rows(study, rows), scores)
  }, rows_by_block(panel), panel$scores[panel$kinds])
  panel
}

row_blocks <- function(panel) rep(seq_along(panel$sizes), panel$sizes)

rows_by_block <- function(panel) {
  ends <- cumsum(panel$sizes)
  Map(function(end, size) seq.int(end - size + 1, length.out = size), ends, panel$sizes)
}

# With sampling weights, a block's size is counted in those.
panel_block_weights <- function(panel, weighting) {
  weights <- block_weights(panel$sizes, weighting)
  if (is.null(panel$weights) || weighting == "equal" || length(weights) == 1) return(weights)
  weights * vapply(rows_by_block(panel), function(rows) sum(panel$weights[rows]), 0) /
    pmax(panel$sizes, 1)
}

# For a panel that has its `shares`.
with_study_units <- function(panel, study) {
  if (!is_resampled(study) || length(used_blocks(panel)) == 0) return(panel)
  blocks <- row_blocks(panel)
  weights <- panel$weights %||% rep(1, length(blocks))
  shares <- panel$shares[blocks] * weights / stats::ave(weights, blocks, FUN = sum)
  if (!is.null(study$averaged)) {
    rows <- averaged_rows(study$averaged, which(shares > 0))
    clusters <- as.integer(droplevels(rows$cluster))
    shares <- rows$weights %||% rep(1, length(clusters))
    panel$averaged <- c(rows[c("columns", "items", "weights")], list(clusters = clusters - 1L))
    panel$is_whole[] <- FALSE
  } else if (!is.null(study$cluster)) {
    # They are numbered as they come, so that a seeded result does not depend on their labels.
    codes <- as.integer(study$cluster)
    clusters <- match(codes, unique(codes[shares > 0]), 1L)
    panel$clusters <- clusters - 1L
    is_mixed <- codes != codes[match(blocks, blocks)]
    panel$is_whole <- tabulate(blocks[is_mixed], length(panel$sizes)) == 0
  } else {
    return(c(panel, unit_count = max(effective_count(shares), 2)))
  }
  panel$cluster_shares <- as.vector(rowsum(shares, clusters)) / sum(shares)
  c(panel, unit_count = max(effective_count(panel$cluster_shares), 2))
}

is_clustered <- function(panel) !is.null(panel$cluster_shares)

# For each pair, over the blocks in which it has a coefficient: `n`, the `estimate`, its `chance`
# value and the worst `x_fit` and `y_fit`. With covariates, also the `statistic` t and its `df`.
study_coefficients <- function(panel, weighting) {
  is_used <- !is.na(panel$estimates)
  weights <- panel_block_weights(panel, weighting) * is_used
  shares <- weights / rep(colSums(weights), each = nrow(weights))
  total <- function(cells) replace(colSums(replace(cells, !is_used, 0)), colSums(is_used) == 0, NA)
  worst <- function(fits) {
    pmax(colSums(fits == 1, na.rm = TRUE) > 0, 2 * (colSums(fits == 2, na.rm = TRUE) > 0))
  }
  terms <- vapply(panel$models %||% list(NULL), function(model) NROW(model$terms), 0)
  estimates <- total(shares * panel$estimates)
  variances <- total(shares^2 * panel$test_variances)
  list(
    n = as.integer(colSums(panel$sizes * (is_used | is.null(panel$labels)))),
    estimate = estimates, chance = total(shares * panel$chances),
    x_fit = worst(panel$x_fits), y_fit = worst(panel$y_fits),
    statistic = replace(estimates / sqrt(variances), is.na(variances), NA),
    df = total((panel$sizes - 2 - terms) * is_used)
  )
}

# The test of independence given the covariates, for what study_coefficients() `found`. Where the
# p-values are to come from resampling, they are NA.
study_p_values <- function(found, study, alternative) {
  if (is_resampled(study)) return(p_values(found$estimate * NA, "bootstrap"))
  t <- switch(alternative,
    two.sided = -abs(found$statistic), greater = -found$statistic, less = found$statistic
  )
  # A perfect correlation has an infinite t, and the least p-value that rounding could show.
  t <- pmin(pmax(t, -1 / .Machine$double.eps), 1 / .Machine$double.eps)
  sides <- if (alternative == "two.sided") 2 else 1
  p_values(log(sides) + stats::pt(t, found$df, log.p = TRUE), "t")
}

main_model <- function(panel) panel$models[[which.max(panel$shares)]]

resampling_effort <- function(panel) {
  model <- main_model(panel)
  if (is.null(model)) 1 else fitting_effort(nrow(model$terms), model$is_linear)
}
