# By default the largest values are the top. If the user gave no `top`, these functions warn when a
# variable looks like ranks or p-values, in which the smallest are best.

# Whether each column holds ranks. A sparse one can do so only if it has no more than one zero.
look_like_ranks <- function(x) {
  if (!is_sparse(x)) return(cpp_look_like_ranks(x))
  full <- which(diff(x@p) >= nrow(x) - 1)
  verdicts <- by_column_batches(full, nrow(x), function(j) cpp_look_like_ranks(as.matrix(x[, j])))
  seq_len(ncol(x)) %in% full[verdicts]
}

# What each name suggests that its variable holds: "ranks", "p-values" or "". Names such as
# "page_rank" and "log_p" give "".
suggested_by_name <- function(names) {
  kinds <- character(length(names))
  # One cheap pattern rules out most names, which matters for a wide matrix.
  hints <- "rank|position|place|val|adj|fdr|[pq]$"
  likely <- grep(hints, names, ignore.case = TRUE, perl = TRUE, useBytes = TRUE)
  if (length(likely) == 0) return(kinds)
  words <- gsub("([a-z])([A-Z])", "\\1 \\2", valid_text(names[likely]))
  words <- gsub("[._ $:]+", " ", tolower(words))
  has <- function(pattern) grepl(sprintf("(^| )(%s)\\d*( |$)", pattern), words, perl = TRUE)
  is_p <- has("[pq][ -]?val(ue)?s?|[pq] ?adj\\w*|adj\\w* ?[pq]|fdr") | grepl("(^| )[pq]$", words)
  is_turned <- has("page|score|percent\\w*|pct|reciprocal|inverse|neg\\w*|log") |
    grepl("^-| - |[(/]", words)
  kinds[likely[is_p & !is_turned]] <- "p-values"
  kinds[likely[has("rank(s|ing)?|positions?|place") & !is_turned]] <- "ranks"
  kinds
}

any_depends_on_top <- function(methods) {
  for (method in methods) if (unclass(method)$depends_on_top) return(TRUE)
  FALSE
}

# The order of rankers, and of a consensus, depends on `top` under any statistic. But if the
# statistic does not, turning the reference and all its rankers round changes nothing.
hint_at_top_of_sample <- function(sample, shape, methods) {
  depends <- any_depends_on_top(methods) || shape$noun == "judge"
  if (!depends && shape$noun != "ranker") return(invisible())
  if (!is.null(sample$score)) sample$own[] <- sample$shown[] <- sample$score
  parts <- sample[sample$parts[sample$parts %in% shape$scored]]
  warn_if_small_is_best(parts, sample$own, sample$shown, sample$block, depends)
}

# `parts` is a list of vectors or matrices, whose columns are called `own` and `shown`.
warn_if_small_is_best <- function(parts, own, shown, block = NULL, even_if_all = TRUE) {
  kinds <- suggested_by_name(own)
  reasons <- NULL
  for (x in parts) {
    reasons <- c(reasons, why_small_is_best(x, kinds[length(reasons) + seq_len(NCOL(x))], block))
  }
  if (all(is.na(reasons)) || !even_if_all && !anyNA(reasons)) return(invisible())
  k <- which(!is.na(reasons))[1]
  warn(
    "`%s`%s %s, but its largest values are taken as the top. If small is best, give
    top = \"smallest\", or top = c(%s = \"smallest\") if that is so for it alone. To keep this
    reading, give top = \"largest\".",
    shown[k], if (endsWith(shown[k], own[k])) "" else sprintf(" (%s)", own[k]), reasons[k],
    show_name(if (nzchar(own[k])) own[k] else shown[k]), class = "wtest_top_hint"
  )
}

# A reason for each column, or NA. The `kinds` of their names count only if the values are in the
# right range. Ranks may start again in each block, so the largest is examined too.
why_small_is_best <- function(x, kinds, block) {
  is_ranks <- look_like_ranks(x)
  if (!is.null(block)) {
    largest <- take_rows(x, which(as.integer(block) == which.max(tabulate(block))))
    is_ranks <- is_ranks & !are_mostly_single(block) | look_like_ranks(largest)
  }
  reasons <- c(NA, "holds ranks")[1 + is_ranks]
  if (!any(is_ranks, nzchar(kinds))) return(reasons)
  for (j in which(nzchar(kinds) & !is_ranks)) {
    values <- if (has_columns(x)) x[, j] else x
    values <- values[is.finite(values)]
    fits <- length(values) > 0 && min(values) >= 0 && (max(values) <= 1) == (kinds[j] == "p-values")
    if (fits) reasons[j] <- paste("is named like", kinds[j])
  }
  # Row numbers have a warning of their own.
  replace(reasons, if (has_columns(x)) row_number_column(x), NA)
}
