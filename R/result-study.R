# What a result says of its clusters, weights, averages and covariates.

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
      sprintf(
        "items: the means of %s rows, by %s", show_count(x$n.rows), show_list(study$average.by)
      )
    },
    sprintf(
      "weights: %s, which leave %s items in effect", study$weights,
      show_count(round(x[["n.effective"]] %||% 0))
    ),
    sprintf(
      "adjusted for: %s, by a %s model", show_list(study$covariates, 12), study$covariate.model
    ),
    switch(x[["resample"]] %||% "none",
      clusters = paste("resampled:", clusters),
      averages = paste0("resampled: ", clusters, ", averaged anew, with the items taken as fixed"),
      items = , blocks = if (is.null(x[["n.blocks"]])) paste("resampled:", x$resample)
    )
  )
  strwrap(lines, exdent = 2)
}

# A table counts the rows that it drops for all the pairs only if it has a study.
with_table_study <- function(about, data) {
  if (is.null(data$study)) return(about)
  about <- as.list(about)
  if (!is.null(about[["conf.method"]])) about$resample <- data$blocking$resample
  c(with_study_fields(about, data$study), n.dropped = data$dropped)
}

describe_table_study <- function(about) {
  if (!is.null(about[["study"]])) c(describe_study(about), describe_dropped(about))
}
