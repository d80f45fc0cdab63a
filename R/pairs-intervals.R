# Confidence intervals, and tests of a stated value, for the rows of a table of tests.

# As check_interval(), and whether the limits `are_shown` and the p-values are of a stated value.
# NULL if neither is wanted. `conf.int` is NULL if it was not given.
check_table_intervals <- function(conf.int, level, nboot, conf.method, null.value, data, engine) {
  asked <- check_interval(level, engine$alternative, nboot, conf.method, null.value, engine$threads)
  asked$is_stated <- !is.null(null.value) || identical(data$blocking$resample, "blocks") ||
    is_resampled(data$study)
  asked$are_shown <- check_flag(conf.int %||% asked$is_stated, "conf.int")
  if (asked$are_shown || asked$is_stated) asked
}

# Refuses intervals that would take over about a minute on two threads.
check_interval_count <- function(count, data, method, asked) {
  if (is.null(asked)) return(invisible())
  n <- sum(data$study$counts$sizes %||% nrow(data$x))
  scores <- block_scores(method, most_ranked(data))$scores[[1]]
  is_tau <- is.null(scores) || is_kendall(scores) && is.null(data$block)
  is_quick <- if (is_study(data$study)) {
    asked$how == "influence"
  } else {
    is_tau && asked$how %in% c("auto", "influence")
  }
  effort <- if (is_quick) 0.03 else (asked$nboot %||% 2000) / 2000
  most <- max(floor(1e7 / (effort * min(n, 1e5) + 200)), 30)
  if (count <= most) return(invisible())
  advice <- if (asked$is_stated) {
    "Pass some columns at a time as `x` and `y`"
  } else {
    "Keep only the significant pairs with `max.p` in wtest_pairwise()"
  }
  abort(
    "%s would take too long for %s pairs: for these rows and this statistic the limit is %s.
    %s, or lower `nboot`.",
    if (asked$is_stated) "Resampling" else "`conf.int`", show_count(count), show_count(most),
    advice, class = "wtest_too_large"
  )
}

# Adds `conf.method`, and `conf.low` and `conf.high` if they are shown.
with_table_intervals <- function(rows, data, method, asked, adjust) {
  if (is.null(asked)) return(rows)
  originals <- original_rows(rows, data)
  is_original <- originals == seq_along(originals)
  wanted <- which(is_original & !is.na(rows$estimate) & !is_self(rows, data))
  check_interval_count(length(wanted), data, method, asked)
  nulls <- if (asked$is_stated) rep_len(asked$null %||% rows$chance, length(rows$x))
  pairs <- labelled_pairs(rows$x[wanted], rows$y[wanted], data, method)
  batches <- panel_batches(pairs, data, resampled_side(data, asked))
  if (!is.null(data$study$covariates)) check_refits(pairs, batches, data, asked)
  parts <- with_progress_bar(length(batches), patience = 1, function(k) {
    asked$null <- nulls[wanted[batches[[k]]]]
    panel_intervals(table_panel(pairs, batches[[k]], data, method, asked$threads), asked)
  })
  found <- no_intervals(length(rows$x))
  if (length(parts) > 0) {
    found <- Map(replace, found, list(wanted[unlist(batches)]), do.call(Map, c(list(c), parts)))
  }
  warn_about_intervals(found, paste(data$labels[[1]][rows$x], "with", data$labels[[2]][rows$y]))
  found <- lapply(found, `[`, originals)
  rows$conf.method <- found$rule
  if (asked$are_shown) rows[c("conf.low", "conf.high")] <- found[c("low", "high")]
  if (!asked$is_stated) return(rows)
  if (!is_resampled(data$study)) rows$p.independence <- rows$p.value
  p <- inverted_p_values(found, asked$alternative)
  rows[names(p)] <- p
  rows$statistic <- stated_z(rows$estimate, nulls, found$stderr)
  p <- replace(rows$p.value, !is_original, NA)
  rows$p.adjusted <- adjusted_among(p, sum(!is.na(p)), adjust)[originals]
  warn_about_floor(rows, found$nboot)
  rows
}

warn_about_floor <- function(rows, nboot) {
  is_hidden <- rows$p.bound & rows$p.adjusted > 0.05
  if (!any(is_hidden, na.rm = TRUE)) return(invisible())
  warn(
    "%s of the p-values are at the floor that %s resamples set, which the adjustment takes above
    0.05, so they cannot count as significant. Raise `nboot`, or use conf.method = \"influence\".",
    show_count(sum(is_hidden, na.rm = TRUE)), show_count(min(nboot[which(is_hidden)])),
    class = "wtest_floor"
  )
}

# For each row, the one that it repeats with x and y swapped, or else itself.
original_rows <- function(rows, data) {
  originals <- seq_along(rows$x)
  mirrors <- which(is_mirror(rows, data))
  if (length(mirrors) == 0) return(originals)
  first <- data$shared_x[rows$x]
  second <- data$shared_y[rows$y]
  replace(originals, mirrors, match(paste(second, first)[mirrors], paste(first, second)))
}

# The columns of each pair, as `references` and `rankers`, numbered through x and then y. `places`
# has each column's place among the labels. If the statistic is symmetric, a pair is put in that
# order. So a seeded interval does not depend on the order of the columns.
labelled_pairs <- function(x, y, data, method) {
  labels <- c(data$labels[[1]], if (!is.null(data$y)) data$labels[[2]])
  places <- match(labels, sort(unique(labels), method = "radix"))
  if (!is.null(data$y)) y <- y + ncol(data$x)
  is_turned <- can_swap(method, data) & places[x] > places[y]
  list(references = ifelse(is_turned, y, x), rankers = ifelse(is_turned, x, y), places = places)
}

table_columns <- function(data, columns) {
  vapply(columns, function(j) {
    as.double(if (j <= ncol(data$x)) data$x[, j] else data$y[, j - ncol(data$x)])
  }, numeric(nrow(data$x)))
}

# Pairs with the same complete rows share their resamples, as many as fit in memory. Within blocks
# they cannot, as each has its own blocks with a coefficient.
resampled_side <- function(data, asked) {
  if (!is.null(data$block)) return(1)
  min(dense_side(nrow(data$x)), ceiling(sqrt(4e6 / (asked$nboot %||% 2000))))
}

# The pairs that have the same complete rows, in batches of at most `side` by `side` columns.
panel_batches <- function(pairs, data, side) {
  used <- unique(c(pairs$references, pairs$rankers))
  holes <- vapply(used, function(j) paste(which(is.na(table_columns(data, j))), collapse = " "), "")
  kinds <- paste((pairs$places[used] - 1) %/% side, match(holes, holes), if (side == 1) used)
  kinds <- replace(numeric(length(pairs$places)), used, match(kinds, kinds))
  keys <- kinds[pairs$references] * length(used) + kinds[pairs$rankers]
  sorted <- order(pairs$places[pairs$rankers], pairs$places[pairs$references])
  unname(split(sorted, match(keys[sorted], keys[sorted])))
}

# The complete rows of a batch, averaged if they are to be, with the largest values as the top.
table_part <- function(pairs, batch, data) {
  sides <- lapply(pairs[c("references", "rankers")], `[`, batch)
  columns <- lapply(sides, unique)
  values <- Map(function(own, largest) {
    table_columns(data, own) * if (largest) 1 else -1
  }, columns, data$largest)
  part <- list(
    x = values[[1]], y = values[[2]], parts = c("x", "y"), block = data$block, study = data$study
  )
  part <- complete_part(part, which(!is.na(part$x[, 1]) & !is.na(part$y[, 1])))
  c(part, Map(match, sides, columns))
}

complete_part <- function(part, rows) {
  if (length(rows) < NROW(part$x)) part <- sample_rows(part, rows)
  if (is.null(part$study$average.by) || length(rows) == 0) part else averaged_sample(part)
}

table_panel <- function(pairs, batch, data, method, threads) {
  part <- table_part(pairs, batch, data)
  new_panel(
    part$x, part$y, part$block, method, data$blocking %||% no_blocking, threads,
    references = part$references, rankers = part$rankers,
    study = if (is_study(part$study)) part$study
  )
}

# The fields of a table that describe what was `asked`.
about_intervals <- function(rows, asked) {
  about <- list(conf.method = unique(rows$conf.method[!is.na(rows$conf.method)]))
  about$conf.level <- if (asked$are_shown) asked$level
  about$null.value <- asked$null
  c(about, is_stated = asked$is_stated)
}

describe_table_intervals <- function(about) {
  if (is.null(about[["conf.method"]])) return(NULL)
  c(describe_rule(about$conf.method), if (about$is_stated) {
    sprintf(
      "p-values: the level at which each interval reaches %s",
      format(about[["null.value"]] %||% "the mean of independent rankings")
    )
  } else {
    "the p-values test independence, which the intervals do not assume"
  })
}
