# The one way in for data: anything with an order becomes plain doubles in that order.

as_ordered_values <- function(x, name) {
  if (is.double(x) && is.null(attributes(x))) return(x)
  x <- only_column(x, name)
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  if (inherits(x, "integer64")) return(integer64_values(x))
  if (is.character(x) || (is.factor(x) && !is.ordered(x))) abort_unordered(x, name)
  if (!typeof(x) %in% c("double", "integer", "logical")) abort_not_numbers(x, name)
  without_user_missing(as.double(unclass(x)), attributes(x))
}

only_column <- function(x, name) {
  shape <- dim(x)
  columns <- if (length(shape) < 2) 1 else prod(shape[-1])
  if (columns != 1) {
    abort(
      "`%s` must be one variable, but it has %s columns. For many,
      see wcor() and wtest_pairwise().",
      name, show_count(columns)
    )
  }
  if (is.data.frame(x)) only_column(x[[1]], name) else x
}

# Columns read from SPSS carry their own codes for missing values.
without_user_missing <- function(values, labels) {
  range <- labels[["na_range"]]
  if (!is.null(labels[["na_values"]])) values[values %in% labels[["na_values"]]] <- NA
  if (!is.null(range)) values[which(values >= range[1] & values <= range[2])] <- NA
  values
}

# Reads the bits, so that it works whether or not bit64 is loaded. Values past 2^53 become ranks.
integer64_values <- function(x) {
  bytes <- writeBin(as.double(unclass(x)), raw(), endian = "little")
  words <- as.double(readBin(bytes, "integer", 2 * length(unclass(x)), endian = "little"))
  words <- matrix(replace(words, is.na(words), -2^31), nrow = 2)
  low <- words[1, ] %% 2^32
  high <- replace(words[2, ], words[2, ] == -2^31 & low == 0, NA)
  if (all(abs(high) < 2^21, na.rm = TRUE)) return(high * 2^32 + low)
  sorted <- order(high, low, na.last = NA)
  replace(high, sorted, cumsum(c(TRUE, diff(high[sorted]) != 0 | diff(low[sorted]) != 0)))
}

abort_unordered <- function(x, name) {
  text <- unique(trimws(iconv(as.character(utils::head(x, 1e5)), sub = "?")))
  text <- text[!is.na(text)]
  is_number <- function(words) !is.na(suppressWarnings(as.numeric(words)))
  strays <- text[!is_number(text)]
  cause <- if (length(strays) == 0) {
    "It holds numbers written as text: convert them with as.numeric(as.character(...))."
  } else if (all(is_number(gsub("[., ]", "", strays)))) {
    compose(
      "%s looks like a number with a decimal comma or a thousands separator:
      read it with dec = \",\" or remove the separator.",
      show_value(strays[1])
    )
  } else if (length(strays) < length(text)) {
    sprintf(
      "It mixes numbers with text such as %s: make those entries NA and convert it.",
      show_value(strays[1])
    )
  } else {
    sprintf(
      "If values such as %s have an order, give it with ordered(..., levels = ).",
      show_value(strays[1])
    )
  }
  abort(
    "`%s` is %s, which cannot be ranked. %s", name,
    if (is.factor(x)) "an unordered factor" else "text", cause
  )
}

abort_not_numbers <- function(x, name) {
  cause <- switch(typeof(x),
    list = "a list. If it holds single numbers, unlist() it",
    complex = "complex, and complex numbers have no order. Use Re() or Mod()",
    `NULL` = "NULL. Is the name of a column misspelt?",
    paste("of type", typeof(x))
  )
  abort(
    "`%s` must be numbers, dates or an ordered factor, but it is %s", name,
    sub("([^?])$", "\\1.", cause)
  )
}

# Two variables of the same length, perhaps with missing values.
as_pairs <- function(x, y) {
  x <- as_ordered_values(x, "x")
  y <- as_ordered_values(y, "y")
  if (length(x) != length(y)) {
    abort(
      "`x` and `y` must have the same length, not %s and %s.", show_count(length(x)),
      show_count(length(y))
    )
  }
  check_size(length(x))
  list(x = x, y = y, dropped = 0L)
}

check_size <- function(n) {
  if (n >= 2^31) {
    abort("At most 2^31 - 1 items can be ranked. For more, tabulate them and use wtest_grouped().")
  }
}

# Applies `na.action` to a list of variables, and returns which rows it keeps.
rows_kept <- function(variables, na.action) {
  if (is.character(na.action) && length(na.action) == 1) {
    na.action <- get0(na.action, mode = "function")
  }
  check_function(na.action, "na.action", "function such as na.omit, or its name")
  is_complete <- do.call(stats::complete.cases, unname(variables))
  if (identical(na.action, stats::na.omit)) return(is_complete)
  if (anyNA(call_user("na.action", na.action, list2DF(variables)))) {
    abort("`na.action` left missing values, which cannot be ranked. Use na.omit to drop them.")
  }
  is_complete
}

complete_pairs <- function(pairs, na.action = stats::na.omit) {
  if (anyNA(pairs$x) || anyNA(pairs$y)) {
    kept <- rows_kept(pairs[c("x", "y")], na.action)
    pairs <- list(x = pairs$x[kept], y = pairs$y[kept], dropped = sum(!kept))
  }
  check_enough(length(pairs$x), pairs$dropped, "`x` and `y`", "pairs")
  pairs
}

check_enough <- function(complete, dropped, name, units, least = 2) {
  if (complete >= least) return(invisible())
  abort_too_few(
    "%s must have at least %d complete %s, not %d (%s with missing values dropped).",
    name, least, units, complete, show_count(dropped)
  )
}

# A matrix or data frame as a matrix of doubles. A vector is one column.
as_columns <- function(x, name) {
  if (is.matrix(x) && is.numeric(x) && !is.object(x)) {
    if (!is.double(x)) storage.mode(x) <- "double"
  } else if (is.data.frame(x) || is.matrix(x)) {
    labels <- colnames(x)
    column <- function(j) {
      label <- if (is.null(labels)) sprintf("%s[, %d]", name, j) else paste0(name, "$", labels[j])
      as_ordered_values(if (is.data.frame(x)) x[[j]] else x[, j], label)
    }
    x <- matrix(
      vapply(seq_len(ncol(x)), column, numeric(nrow(x))), nrow(x), ncol(x),
      dimnames = list(NULL, labels)
    )
  } else {
    x <- matrix(as_ordered_values(x, name))
  }
  if (ncol(x) == 0) abort("`%s` has no columns.", name)
  x
}

check_several_columns <- function(x) {
  if (ncol(x) < 2) {
    abort("`x` must have a column for each of 2 or more rankings, but it has only 1.")
  }
  x
}

looks_like_ranks <- function(values) {
  n <- length(values)
  n > 0 && !anyNA(values) && min(values) == 1 && max(values) == n &&
    all(values == round(values)) && anyDuplicated(values) == 0
}

# For a caller that was given no `top`.
hint_at_top <- function(methods, ...) {
  if (!any(vapply(methods, `[[`, TRUE, "depends_on_top"))) return(invisible())
  for (values in list(...)) {
    is_ranks <- if (is.matrix(values)) {
      looks_like_ranks(values[, 1]) && all(apply(values, 2, looks_like_ranks))
    } else {
      looks_like_ranks(values)
    }
    if (!is_ranks) return(invisible())
  }
  message(
    "The data look like ranks, and the largest is taken as the top. ",
    "If 1 is best, use top = \"smallest\"."
  )
}

# deparse() is slow, and on inlined data it is very slow.
name_of <- function(expression) {
  if (is.name(expression)) return(as.character(expression))
  lines <- deparse(expression, width.cutoff = 100, nlines = 2)
  if (length(lines) > 1) paste(lines[1], "...") else lines
}
