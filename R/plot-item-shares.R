#' Print and plot the items behind a result
#'
#' Both show the items on which the rankings disagree most, and those that contribute most to the
#' estimate. To see every item, use `as.data.frame(x)`. A subset of the rows, as from [head()],
#' prints as a plain data frame.
#'
#' @param x A result of [wtest_items()].
#' @param most Integer. The most items to show in each list or panel.
#' @param digits Integer. Significant digits of the contributions and disagreements.
#' @param which Character vector of `"disagreement"` and `"contribution"`: the panels to draw.
#' @param ... For the plot, graphical parameters.
#' @return `x`, invisibly.
#' @examples
#' items <- wtest_items(wtest(~ hp + disp, mtcars))
#' items
#' plot(items)
#'
#' print(items, most = 3)
#' plot(items, which = "disagreement")
#' @export
plot.wtest_items <- function(x, ..., which = c("disagreement", "contribution"), most = 15) {
  which <- check_choices(which, share_columns, "which")
  most <- check_whole(most, "most")
  if (!all(c("item", which) %in% names(x)) || nrow(x) == 0) {
    abort("`x` must have the columns item, contribution and disagreement, and at least one row.")
  }
  old <- start_panels(length(which))
  on.exit(graphics::par(old))
  for (share in which) {
    plot_item_bars(leading_items(x, share, min(most, most_rows_drawn())), share, ...)
  }
  invisible(x)
}

plot_item_bars <- function(items, share, ...) {
  labels <- items$item
  if (!is.null(items[["block"]])) labels <- sprintf("%s (%s)", labels, items$block)
  ranks <- round(as.matrix(items[startsWith(names(items), "rank.")]), 1)
  shown <- function(places) ifelse(is.na(places), "-", vapply(places, show_count, ""))
  is_pair <- ncol(ranks) == 2
  right <- if (is_pair) {
    paste(shown(ranks[, 1]), shown(ranks[, 2]), sep = " / ")
  } else if (ncol(ranks) > 2) {
    ends <- apply(ranks, 1, range, na.rm = TRUE)
    paste(shown(ends[1, ]), "to", shown(ends[2, ]))
  }
  is_loss <- share == "disagreement"
  old <- open_rows(
    labels, right = right, right_title = "ranks",
    list(
      x = range(0, items[[share]], 1e-9), xlab = if (is_loss) "Disagreement" else "Contribution",
      main = if (is_loss) "Disagree most" else "Contribute most"
    ),
    ...
  )
  on.exit(graphics::par(old))
  rows <- seq_len(nrow(items))
  colour <- ink[[if (is_loss) "accent" else "main"]]
  graphics::rect(0, rows - 0.3, items[[share]], rows + 0.3, col = colour, border = NA)
}

leading_items <- function(x, share, count) {
  as.data.frame(x)[utils::head(order(-x[[share]]), count), , drop = FALSE]
}

#' @rdname plot.wtest_items
#' @export
print.wtest_items <- function(x, most = 5, digits = 3, ...) {
  about <- attr(x, "about")
  if (!identical(about$checksum, rows_checksum(x))) return(NextMethod())
  cat("", strwrap(paste("The items behind:", about$method), prefix = "\t"), "", sep = "\n")
  writeLines(c(
    paste0("data:  ", about$data.name),
    sprintf(
      "%s = %s, the sum of %s contributions", names(about$estimate),
      format(about$estimate, digits = check_whole(digits, "digits", 1, 22)), show_count(nrow(x))
    ),
    describe_items(x, check_whole(most, "most"), digits), ""
  ))
  invisible(x)
}

# Drops the columns of ranks if there are more than six, as they would crowd out the rest.
with_few_ranks <- function(items) {
  is_rank <- startsWith(names(items), "rank.")
  items[!is_rank | sum(is_rank) <= 6]
}

describe_items <- function(x, most, digits) {
  listing <- function(share, title) {
    rows <- with_few_ranks(leading_items(x, share, most))
    rows <- rows[rows[[share]] > 0, ]
    if (nrow(rows) == 0) return(c("", paste("no item", title)))
    rows$item <- shorten(as.character(rows$item), 40)
    is_rank <- startsWith(names(rows), "rank.")
    rows[is_rank] <- lapply(round(rows[is_rank], 1), format, digits = 15, scientific = FALSE)
    c("", sprintf("the items that %s most:", sub("s$", "", title)), table_lines(rows, digits))
  }
  c(listing("disagreement", "disagrees"), listing("contribution", "contributes"))
}
