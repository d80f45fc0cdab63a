# Intervals with no resampling, from the influence of each unit; see src/statistic/influence.h.

# With this many effective items, the skewness that a normal interval leaves out moves a limit less
# than the chance in 2000 resamples does.
large_sample <- 2000

# The rule, with whether it `suits` each pair. NULL if it suits none.
influence_rule <- function(panel, asked) {
  if (asked$how == "influence") {
    # With 30 blocks or more, the spread of their coefficients gives the standard error, so the
    # statistic needs no influence function.
    if (effective_count(panel$shares) >= 30 && !is_clustered(panel)) panel$is_whole[] <- TRUE
    if (!has_influence(panel)) abort_no_influence()
    return(normal_rule(panel, influence_moments(panel, asked$threads), TRUE))
  }
  if (asked$how != "auto") return(NULL)
  # A study's resamples can be so slow that only a few are drawn, which leaves more to chance.
  enough <- if (is.null(panel$is_study)) large_sample else affordable_draws(panel, 0.5, asked)
  if (!may_skip_resampling(panel, enough)) return(NULL)
  moments <- influence_moments(panel, asked$threads)
  # A prior item would have an influence of about 1 / n.
  effective <- moments$variance^2 / (moments$fourth_powers + panel_size(panel)^-4)
  is_tau <- is_lone_tau(panel) & moments$variance > rounding_error^2 &
    abs(panel_means(panel)) < 1
  suits <- is_tau | effective >= enough
  if (any(suits)) normal_rule(panel, moments, suits)
}

is_kendall <- function(scores) scores$form == "pairwise" && length(c(scores$a, scores$b)) == 0

is_lone_tau <- function(panel) {
  is.null(panel$is_study) && length(used_blocks(panel)) == 1 && is_kendall(main_scores(panel))
}

may_skip_resampling <- function(panel, enough) {
  used <- used_blocks(panel)
  if (is_clustered(panel)) return(length(panel$cluster_shares) >= enough && has_influence(panel))
  if (whole_count(panel) < Inf) return(length(used) >= enough)
  is_lone_tau(panel) || length(used) == 1 && panel$sizes[used] >= enough && has_influence(panel)
}

# The influence of a cut depends on the density there, which one item cannot show.
has_influence <- function(panel) {
  if (whole_count(panel) < Inf) return(TRUE)
  if (!is.null(panel$averaged) || isTRUE(main_model(panel)$is_linear)) return(FALSE)
  scores <- main_scores(panel)
  is_kendall(scores) || scores$form == "linear" && is.null(scores$matrix) && all(scores$weights > 0)
}

abort_no_influence <- function() {
  abort(
    "`conf.method` = \"influence\" needs Kendall's tau, or a statistic that multiplies scores of x
    and y and has no cut. It cannot take a linear model of covariates, or items that are averaged
    over clusters. Use conf.method = \"auto\"."
  )
}

# Kendall's tau and a mean of whole blocks get the usual normal or t interval. Others are on
# Fisher's z scale.
normal_rule <- function(panel, moments, suits) {
  estimates <- panel_means(panel)
  errors <- sqrt(moments$variance)
  is_plain <- whole_count(panel) < Inf || is_kendall(main_scores(panel))
  scale <- fisher_scale(panel$range, 1e-15)
  limit <- function(z, side) {
    margins <- side * student_deviate(z, panel) * errors
    if (is_plain) return(pmin(pmax(estimates + margins, panel$range[1]), panel$range[2]))
    scale$from(scale$to(estimates) + margins * scale$slope(estimates))
  }
  list(
    name = "influence", limit = limit, stderr = errors, suits = rep_len(suits, length(errors)),
    caveat = influence_caveat(panel)
  )
}

# For each pair, the `variance` of its estimate and the sum of the influences' `fourth_powers`.
influence_moments <- function(panel, threads) {
  if (!is.null(panel$moments)) return(panel$moments())
  if (is_clustered(panel)) return(cpp_unit_moments(panel, threads))
  used <- used_blocks(panel)
  whole <- used[panel$is_whole[used]]
  shares <- panel$shares[whole]
  estimates <- panel$estimates[whole, , drop = FALSE]
  influences <- shares * sweep(estimates, 2, colSums(shares * estimates) / sum(shares))
  moments <- list(
    variance = colSums(influences^2 / (1 - shares / sum(shares))),
    fourth_powers = colSums(influences^4)
  )
  blocks <- setdiff(used, whole)
  if (length(blocks) == 0) return(moments)
  if (!is.null(panel$is_study)) return(Map(`+`, moments, cpp_unit_moments(panel, threads)))
  add <- function(total, cells, power) {
    total + colSums(panel$shares[blocks]^power * cells[blocks, , drop = FALSE])
  }
  Map(add, moments, cpp_influence_moments(panel, threads), c(2, 4))
}
