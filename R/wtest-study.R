# wtest() with clusters, weights or covariates, and what every test checks and says about those.

# Whether the exact and simulated tests of independence hold. Items that are means over the same
# clusters are still exchangeable.
has_null_distribution <- function(study) {
  !any(c("cluster", "weights", "covariates") %in% names(study))
}

# Refuses the options that a study cannot honour, and warns if it has few units. `engine` is NULL
# for a test that has none.
check_study <- function(study, blocking, engine = NULL) {
  if (!is_study(study)) return(invisible())
  if (!is.null(engine) && !has_null_distribution(study)) check_study_engine(study, engine)
  shares <- study$counts$clusters
  if (!is.null(shares)) return(check_clusters(shares, blocking))
  if (!isTRUE(study$counts$effective < min(5, sum(study$counts$sizes) / 2))) return(invisible())
  warn(
    "A few items hold most of the weight: `weights` leave %s items in effect. The p-value and the
    interval may not hold their level.", format(study$counts$effective, digits = 2),
    class = c("wtest_few_units", "wtest_coverage")
  )
}

check_study_engine <- function(study, engine) {
  allowed <- c("auto", if (!is_resampled(study)) "asymptotic")
  if (engine$distribution %in% allowed && is.null(engine$nsim) && is.null(engine$is_limit)) {
    return(invisible())
  }
  abort(
    "`distribution`, `exact`, `variance` and `nsim` cannot go with `%s`, as the p-value then comes
    from %s.", intersect(c("cluster", "weights", "covariates"), names(study))[1],
    if (is_resampled(study)) "resampling. Set that by `nboot` and `conf.method`" else "a t test"
  )
}

# Below this many, inst/bench/studies.R finds that the tests reject too often.
least_clusters <- 15

check_clusters <- function(shares, blocking) {
  if (length(shares) == 1) {
    abort("`cluster` puts all the complete items in one cluster, and resampling needs several.")
  }
  if (blocking$resample == "blocks") {
    abort(
      "`resample` = \"blocks\" cannot go with `cluster`, which already says what is resampled. Give
      one of the two."
    )
  }
  cause <- if (max(shares) > 0.5) {
    sprintf(
      "The cluster %s holds %.0f%% of the weight", show_value(names(which.max(shares))),
      100 * max(shares)
    )
  } else if (length(shares) < least_clusters) {
    sprintf("`cluster` has only %d clusters", length(shares))
  } else if (effective_count(shares) < 5) {
    "A few of the clusters hold most of the weight"
  }
  if (is.null(cause)) return(invisible())
  warn(
    "%s, so the p-value and the interval may not hold their level.", cause,
    class = c("wtest_few_units", "wtest_coverage")
  )
}

# The estimate, and the test of independence if there is one.
test_study <- function(panel, sample, weighting, alternative) {
  method <- panel$method
  found <- study_coefficients(panel, weighting)
  if (is.na(found$estimate)) warn_no_study_estimate(panel, sample) else warn_unfit_blocks(panel)
  warn_about_fits(c(found$x_fit, found$y_fit), sample$labels)
  symbol <- function(value) stats::setNames(value, method$symbol)
  is_t <- !is_resampled(sample$study)
  result <- new_result(
    paste0(test_title(method), if (!is.null(sample$block)) " within blocks"),
    symbol(found$estimate), if (is_t) c(t = found$statistic) else c(z = NA_real_),
    study_p_values(found, sample$study, alternative), alternative, sample_name(sample), found$n,
    sample$dropped, shown_top(sample$top),
    details = list(
      kind = "study", method = method, data = c(kept_items(sample), list(study = sample$study)),
      weights = panel_block_weights(panel, weighting), labels = sample$labels
    ),
    null_value = symbol(found$chance), z = NA_real_
  )
  if (is_t) result$df <- found$df
  if (!all(unlist(lapply(panel$scores, `[[`, "symmetric")))) result$reference <- sample$labels[1]
  if (is.null(sample$block)) return(result)
  blocks <- data.frame(block = factor(panel$labels, panel$labels), n = panel$sizes)
  with_blocks(result, blocks, panel$estimates[, 1])
}

warn_no_study_estimate <- function(panel, sample) {
  constant <- sample$shown[is_constant_column(panel)]
  warn(
    "%s, so the estimate and the p-value are NA.",
    if (length(constant) > 0) {
      sprintf("`%s` is constant among the complete items", constant[1])
    } else if (!is.null(sample$block)) {
      "No block has a coefficient, as each has too few complete items or a constant variable"
    } else if (!is.null(panel$models)) {
      "The scores of a variable are constant once `covariates` are allowed for"
    } else {
      "With these scores and ties, the coefficient is undefined"
    }
  )
}

warn_unfit_blocks <- function(panel) {
  warn_small_blocks(panel$method, panel$sizes, panel)
  has_scores <- lengths(panel$scores)[panel$kinds] > 0
  count <- if (!is.null(panel$models)) sum(lengths(panel$models) == 0 & has_scores) else 0
  if (count == 0) return(invisible())
  warn(
    "%s of the %s blocks %s left out as too small for `covariates`, which are fitted in each.",
    show_count(count), show_count(length(has_scores)), if (count == 1) "is" else "are",
    class = "wtest_small_blocks"
  )
}

# Adds the fields that describe a study to a result, or to what a table knows of itself.
with_study_fields <- function(about, study) {
  if (is.null(study)) return(about)
  counts <- study$counts
  about$study <- c(study$names, covariate.model = study$model)
  about$n.rows <- counts$rows
  about$n.effective <- counts$effective
  if (!is.null(counts$clusters)) {
    about$n.clusters <- length(counts$clusters)
    about$resample <- if (counts$is_averaged_anew) "averages" else "clusters"
  } else if (is_resampled(study) || is_study(study) && !is.null(about[["conf.method"]])) {
    about$resample <- about[["resample"]] %||% "items"
  }
  about
}

describe_study <- function(x) {
  study <- x[["study"]]
  if (is.null(study)) return(NULL)
  clusters <- sprintf("the %s clusters of %s", show_count(x[["n.clusters"]]), study$cluster)
  lines <- c(
    if (!is.null(study$average.by)) {
      sprintf("items: the means of %s rows, by %s", show_count(x$n.rows), show_list(study$average.by))
    },
    sprintf(
      "weights: %s, which leave %s items in effect", study$weights,
      show_count(round(x[["n.effective"]] %||% 0))
    ),
    sprintf("adjusted for: %s, by a %s model", show_list(study$covariates, 12), study$covariate.model),
    switch(x[["resample"]] %||% "none",
      clusters = paste("resampled:", clusters),
      averages = paste0("resampled: ", clusters, ", averaged anew, with the items taken as fixed"),
      items = if (is.null(x[["n.blocks"]])) "resampled: items"
    )
  )
  strwrap(lines, exdent = 2)
}

kind_study <- function(result) {
  if (!is.null(result[["blocks"]])) return(kind_blocks(result))
  new_kind(plot_study, items = paired_items, keeps = "data", advice = run_again)
}

# As cpp_item_table(), for the `data` that a result keeps.
study_item_table <- function(data, method, threads) {
  sides <- oriented_sides(data, data$top)
  cpp_study_items(bare_panel(sides$x, sides$y, data$block, method, study = data$study), threads)
}
