# Dropping the rows that a test cannot use, and saying so when that loses much.

complete_sample <- function(sample, shape, methods) {
  needed <- sample$complete %||% shape$complete
  n <- NROW(sample$x)
  if (is.null(sample$block) && n >= shape$least && !anyNA(sample[needed], recursive = TRUE)) {
    return(sample)
  }
  if (!is.null(shape$check_missing)) shape$check_missing(sample, methods)
  lacking <- missing_in_parts(sample, needed)
  rows <- which(lacking == 0)
  if (!is.null(sample$block)) {
    sample$block <- without_blank_block(sample$block, rows, sample$within)
    rows <- sample$rows <- rows[order(as.integer(sample$block)[rows], na.last = NA)]
  }
  sample$dropped <- sample$dropped + n - length(rows)
  if (length(rows) < shape$least) abort_too_few_left(sample, shape, length(rows))
  kept <- sample_rows(sample, rows)
  could_have_data <- length(sample$roles) > 2 || !is.null(sample$block)
  if (could_have_data && !is_long(shape)) warn_about_loss(sample, kept, lacking, shape)
  kept
}

# read.csv() gives "" for a missing label. That is no block if none of its `rows` is complete.
without_blank_block <- function(block, rows, names) {
  if (!"" %in% levels(block)) return(block)
  if (!"" %in% block[rows]) return(factor(block, exclude = c("", NA)))
  warn_blank_label(names[1], "block")
  block
}

warn_blank_label <- function(name, noun) {
  warn(
    "The items whose `%s` is blank are taken as one %s. If it is unknown, make it NA. If they are
    one, give it a label.", name, noun, class = "wtest_missing_label"
  )
}

missing_counts <- function(sample) {
  count <- function(x) if (is_sparse(x)) Matrix::colSums(is.na(x)) else colSums(cbind(is.na(x)))
  unlist(lapply(sample[sample$parts], count))
}

abort_too_few_left <- function(sample, shape, count) {
  counts <- missing_counts(sample)
  worst <- sample$shown[which.max(counts)]
  subject <- if (length(counts) <= 2) {
    paste0("`", c(sample$shown, sample$within), "`", collapse = " and ")
  } else {
    most <- if (max(counts) > 0) sprintf(", of which `%s` has the most missing values,", worst)
    paste0("The rankings", most)
  }
  is_empty <- max(counts) == NROW(sample$x) && min(counts) < max(counts)
  advice <- if (is_empty) sprintf(" `%s` has no values at all.", worst)
  if (!is.null(shape$advice) && max(counts) > 0) advice <- paste0(advice, " ", shape$advice)
  check_enough(count, sample$dropped, subject, shape$unit, shape$least, advice)
}

# Warns if half or more of the items have data, and are lost all the same. On a leaderboard, one
# ranker of many should not cost the others even a tenth. `kept` is the `sample` without them, and
# `lacking` counts the missing values in each row.
warn_about_loss <- function(sample, kept, lacking, shape) {
  n <- length(lacking)
  incomplete <- which(lacking > 0)
  # An item has data if it could be in some pair that the test compares.
  has_data <- length(sample$roles) - lacking[incomplete] >= 2
  if (!has_columns(sample$x)) has_data <- has_data & !is.na(sample$x[incomplete])
  idle <- if (identical(shape$block, "block")) items_in_idle_blocks(kept) else 0
  lost <- c(sum(has_data), n - length(incomplete) - NROW(kept$x), idle)
  is_board <- shape$noun == "ranker" && length(sample$roles) > 3
  is_much <- sum(lost) >= n / 2 || is_board && lost[1] > n / 10
  if (!is_much || idle == NROW(kept$x)) return(invisible())
  counts <- missing_counts(sample)
  worst <- order(-counts)[seq_len(sum(counts > 0))]
  causes <- c(
    compose(
      "are dropped for all the %ss, as some have missing values: %s. %s", shape$noun,
      show_list(sprintf("%s (%s)", show_name(sample$labels[worst]), show_count(counts[worst]))),
      shape$advice %||% sprintf("Leave out a %s to keep its items for the others.", shape$noun)
    ),
    sprintf("have no %s. To keep them, give them one.", shape$block %||% "block"),
    paste("are in blocks with one item or a constant variable.", advice_on_blocks(kept))
  )
  causes <- paste(ifelse(lost == sum(lost), "They", show_count(lost)), causes)[lost > 0]
  warn(
    "%s of the %s items have data but are left out, so the result rests on %s. %s",
    show_count(sum(lost)), show_count(n), show_count(NROW(kept$x) - idle),
    paste(causes, collapse = " "),
    class = c("wtest_dropped", if (shape$noun == "judge") "wtest_missing_rating")
  )
}

# A block is idle if it has one item, or if x or all the rest are constant in it. The pairs of a
# table each have their own rows, so there only the size counts.
items_in_idle_blocks <- function(sample) {
  if (is.null(sample$block)) return(0)
  codes <- as.integer(sample$block)
  sizes <- tabulate(codes)
  if (has_columns(sample$x)) return(sum(sizes == 1))
  first <- rep(cumsum(sizes) - sizes + 1, sizes)
  varies <- lapply(sample[sample$parts], function(part) {
    tabulate(codes[rowSums(as.matrix(part != take_rows(part, first))) > 0], length(sizes)) > 0
  })
  sum(sizes[!varies$x | !Reduce(`|`, varies[-1])])
}

# For blocks of which most or all have no coefficient.
advice_on_blocks <- function(sample) {
  labels <- unlist(strsplit(as.character(levels(sample$block)), ":", fixed = TRUE))
  if (!all(is_number(labels)) || !are_mostly_single(sample$block)) {
    return("To keep their items, merge blocks or test without them.")
  }
  names <- paste(sample$within, collapse = " + ")
  call <- if (has_columns(sample$x)) {
    sprintf("give covariates = ~ %s in place of the blocks", names)
  } else if (length(sample$roles) == 2 && sample$has_formula) {
    sprintf(
      "use wtest(%s ~ %s, data, covariates = ~ %s)", sample$labels[2], sample$labels[1], names
    )
  } else if (length(sample$roles) == 2) {
    sprintf("use wtest(%s, %s, covariates = %s)", sample$labels[1], sample$labels[2], names)
  }
  compose(
    "%s looks like a covariate, but each of its values is taken as a block.%s To keep the items in
    blocks, make a few of it with cut().",
    paste(sprintf("`%s`", sample$within), collapse = " or "),
    if (is.null(call)) "" else sprintf(" To adjust for it, %s.", call)
  )
}
