# Many pairs of columns with clusters, weights or covariates. The pairs that have the same complete
# rows make one panel, in which each column is ranked and fitted once.

most_study_pairs <- 5e6

check_study_size <- function(pairs, data) {
  if (pairs <= most_study_pairs) return(invisible())
  abort(
    "With `%s`, there can be at most %s pairs, not %s. Pass some columns at a time as `x` and `y`.",
    names(data$study$names)[1], show_count(most_study_pairs), show_count(pairs),
    class = "wtest_too_large"
  )
}

# Each set of complete rows needs its own ranks and fits.
check_hole_patterns <- function(count, data) {
  if (count <= min(2e4, max(2e7 / nrow(data$x), 100))) return(invisible())
  abort(
    "The pairs have %s different sets of complete rows, which would take too long with `%s`. Drop
    the incomplete rows with na.action = na.omit, or pass fewer columns.",
    show_count(count), names(data$study$names)[1], class = "wtest_too_large"
  )
}

# Each resample of a batch fits its columns again. This refuses over about a minute of that.
check_refits <- function(pairs, batches, data, asked) {
  if (asked$how == "influence") return(invisible())
  count <- function(side) sum(vapply(batches, function(batch) length(unique(side[batch])), 0))
  fits <- count(pairs$references) + count(pairs$rankers)
  study <- data$study
  widths <- covariate_widths(study$covariates)
  terms <- term_count(widths, study, spline_df(widths, study, most_ranked(data)))
  work <- sum(study$counts$sizes) * fitting_effort(terms, study$model == "linear")
  most <- max(4e9 %/% (work * (asked$nboot %||% min(max(1e8 / work, 80), 2000))), 2)
  if (fits <= most) return(invisible())
  abort(
    "Each resample would fit `covariates` to %s columns, and for these rows the limit is %s. Use
    conf.method = \"influence\", lower `nboot`, or pass fewer columns.",
    show_count(fits), show_count(most), class = "wtest_too_large"
  )
}

# As study_coefficients(), for column x[k] of the data's x with column y[k] of its y.
study_pairs <- function(x, y, data, method, threads) {
  count <- ncol(data$x) + if (is.null(data$y)) 0 else ncol(data$y)
  offset <- if (is.null(data$y)) 0 else ncol(data$x)
  pairs <- list(references = x, rankers = y + offset, places = seq_len(count))
  is_dense <- !is_sparse(data$x) && !is_sparse(data$y)
  batches <- panel_batches(pairs, data, if (is_dense) count else dense_side(nrow(data$x)))
  check_hole_patterns(length(batches), data)
  parts <- with_progress_bar(length(batches), patience = 1, function(k) {
    part <- table_part(pairs, batches[[k]], data)
    panel <- bare_panel(
      part$x, part$y, part$block, method, table_scores(part, data, method), part$references,
      part$rankers, part$study
    )
    study_coefficients(with_estimates(panel, threads), (data$blocking %||% no_blocking)$weights)
  })
  found <- lapply(do.call(Map, c(list(c), parts)), `[`, order(unlist(batches)))
  if (!is.null(data$study$covariates)) {
    labels <- c(column_names(data$x)[x], column_names(data$y %||% data$x)[y])
    warn_about_fits(c(found$x_fit, found$y_fit), labels)
  }
  found
}

# A pair that missing values leave too short for the statistic has no coefficient.
table_scores <- function(part, data, method) {
  if (is.null(part$block) && nrow(part$x) < most_ranked(data)) block_scores(method, nrow(part$x))
}

# Returns what test_columns() does, with a row for every pair whatever its p-value.
test_study_columns <- function(data, method, engine) {
  rows <- stats::setNames(all_pairs(data), c("x", "y"))
  is_tested <- !rep_len(is_self(rows, data) | is_mirror(rows, data), length(rows$x))
  found <- study_pairs(rows$x, rows$y, data, method, engine$threads)
  found$statistic[!is_tested] <- NA
  p <- study_p_values(found, data$study, engine$alternative)
  methods <- c("t", "bootstrap")
  p$distribution <- match(p$distribution, methods)
  p <- lapply(c(p[names(p) != "nsim"], is_rationed = FALSE), rep_len, length(rows$x))
  list(
    rows = c(rows, found[c("n", "estimate", "statistic", "chance")], p), others = 0, bin_width = 1,
    methods = methods, tested = sum(!is.na(p$p.value)),
    untested = sum(is.na(found$estimate) & is_tested), is_unsafe = FALSE, has_drawn = FALSE,
    has_screen = FALSE
  )
}

# Each column with itself: a row of its coefficient and its number of items. Covariates do not
# change that of a symmetric statistic, so they need not be fitted again.
diagonal_in_study <- function(data, method, threads) {
  data$y <- NULL
  if (can_swap(method, data) && is.null(data$block)) data$study$covariates <- NULL
  columns <- seq_len(ncol(data$x))
  found <- suppressWarnings(study_pairs(columns, columns, data, method, threads))
  cbind(found$estimate, found$n)
}
