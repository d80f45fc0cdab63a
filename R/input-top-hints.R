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
kind_by_name <- function(names) {
  kinds <- character(length(names))
  if (all(names %in% c("", "x", "y"))) return(kinds)
  # One cheap pattern rules out most names, which matters in a loop of small tests.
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

# A reason for the warning, or NULL. `kind` is from kind_by_name(), and counts only if the values
# are in the right range for it.
why_small_is_best <- function(values, kind) {
  if (cpp_look_like_ranks(values)) return("holds ranks")
  if (kind == "") return(NULL)
  values <- values[is.finite(values)]
  fits <- length(values) > 0 && min(values) >= 0 && (max(values) <= 1) == (kind == "p-values")
  if (fits) paste("is named like", kind)
}

# `variables` is a list of vectors, named by their arguments. `names` are the user's own for them.
hint_at_top <- function(methods, variables, names = character(length(variables))) {
  if (!any(vapply(methods, `[[`, TRUE, "depends_on_top"))) return(invisible())
  kinds <- kind_by_name(names)
  for (k in seq_along(variables)) {
    reason <- why_small_is_best(variables[[k]], kinds[k])
    if (is.null(reason)) next
    subject <- sprintf("`%s`", names(variables)[k])
    if (!names[k] %in% c("", names(variables)[k])) subject <- sprintf("%s (%s)", subject, names[k])
    return(warn_top(subject, reason, if (nzchar(names[k])) names[k] else names(variables)[k]))
  }
}

# `name` is what the user would call the variable in `top`, or NULL.
warn_top <- function(subject, reason, name) {
  warn(
    "%s %s, but its largest values are taken as the top. If small is best, give top = \"smallest\",
    or %s if that is so for it alone. To keep this reading, give top = \"largest\".",
    subject, reason,
    if (is.null(name)) "negate it" else sprintf("top = c(%s = \"smallest\")", show_name(name)),
    class = "wtest_top_hint"
  )
}

# The name that an argument had for the user, as in d$rank, d[["rank"]] or rank[kept].
own_name <- function(expression, value = NULL) {
  if (length(dim(value)) == 2 && length(colnames(value)) == 1) return(colnames(value))
  if (is.name(expression)) return(as.character(expression))
  if (!is.call(expression) || !is.name(expression[[1]])) return("")
  last <- length(expression)
  switch(
    as.character(expression[[1]]),
    "$" = , "@" = as.character(expression[[last]]),
    "[[" = , "[" = {
      if (is.character(expression[[last]])) expression[[last]][1] else own_name(expression[[2]])
    },
    ""
  )
}

# The order of rankers, and of a consensus, depends on `top` under any statistic. But if the
# statistic does not, turning the reference and all its rankers round changes nothing.
hint_at_top_of_sample <- function(sample, shape, methods) {
  depends <- FALSE
  for (method in methods) depends <- depends || method$depends_on_top
  if (!depends && shape$noun == "column") return(invisible())
  is_scored <- sample$roles %in% shape$scored
  warn_if_small_is_best(
    sample[sample$parts[sample$parts %in% shape$scored]], sample$score %||% sample$own[is_scored],
    sample$score %||% sample$shown[is_scored], sample$block, depends || shape$noun == "judge"
  )
}

# `parts` is a list of vectors or matrices, whose columns are called `own` and `shown`. Ranks may
# start again in each `block`, so the largest is examined too.
warn_if_small_is_best <- function(parts, own, shown, block = NULL, even_if_all = TRUE) {
  is_ranks <- NULL
  for (part in parts) is_ranks <- c(is_ranks, look_like_ranks(part))
  if (!is.null(block)) {
    rows <- which(as.integer(block) == which.max(tabulate(block)))
    is_ranks <- is_ranks & !are_mostly_single(block) | unlist(lapply(lapply(parts, take_rows, rows), look_like_ranks))
  }
  kinds <- kind_by_name(own)
  if (!any(is_ranks, nzchar(kinds))) return(invisible())
  reasons <- reasons_for_small(parts, is_ranks, rep_len(kinds, length(is_ranks)))
  if (all(is.na(reasons)) || !even_if_all && !anyNA(reasons)) return(invisible())
  first <- which(!is.na(reasons))[1]
  own <- own[min(first, length(own))]
  shown <- shown[min(first, length(shown))]
  warn(
    "`%s`%s %s, but its largest values are taken as the top. If small is best, give
    top = \"smallest\", or top = c(%s = \"smallest\") if that is so for it alone. To keep this
    reading, give top = \"largest\".",
    shown, if (endsWith(shown, own)) "" else sprintf(" (%s)", own), reasons[first],
    show_name(if (nzchar(own)) own else shown), class = "wtest_top_hint"
  )
}

# For each column, why its smallest values seem best, or NA. A name counts only if the values are in
# the right range for it. Row numbers have a warning of their own.
reasons_for_small <- function(parts, is_ranks, kinds) {
  reasons <- ifelse(is_ranks, "holds ranks", NA)
  start <- 0
  for (part in parts) {
    for (j in which((nzchar(kinds) & !is_ranks)[start + seq_len(NCOL(part))])) {
      values <- if (has_columns(part)) part[, j] else part
      values <- values[is.finite(values)]
      kind <- kinds[start + j]
      fits <- length(values) > 0 && min(values) >= 0 && (max(values) <= 1) == (kind == "p-values")
      if (fits) reasons[start + j] <- paste("is named like", kind)
    }
    if (has_columns(part)) reasons[start + row_number_column(part)] <- NA
    start <- start + NCOL(part)
  }
  reasons
}
