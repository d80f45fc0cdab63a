# Options that a study cannot honour, and studies with too few units to resample.

# `engine` is NULL for a test that has none.
check_study <- function(study, blocking, engine = NULL) {
  if (!is_study(study)) return(invisible())
  if (!is.null(engine) && !has_null_distribution(study)) check_study_engine(study, engine)
  shares <- study$counts$clusters
  if (!is.null(shares)) return(check_clusters(shares, blocking))
  if (!isTRUE(study$counts$effective < min(5, sum(study$counts$sizes) / 2))) return(invisible())
  warn(
    "A few items hold most of the weight: `weights` leave %s items in effect. The p-value and the
    interval are unreliable.", format(study$counts$effective, digits = 2),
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

# With 10, inst/bench/studies.R finds sizes of about 0.01 for a 5% test, and with 20 about 0.03.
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
    "%s, so the p-value and the interval are unreliable.", cause,
    class = c("wtest_few_units", "wtest_coverage")
  )
}
