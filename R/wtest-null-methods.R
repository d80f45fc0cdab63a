#' Quantiles, tables and plots of a null distribution
#'
#' Ways to look at a null distribution from [wtest_null()]. `quantile()` gives the smallest value
#' whose distribution function reaches each probability, which is type 1 of [stats::quantile()].
#' `as.data.frame()` lists the distribution. `plot()` draws it against the normal curve with the
#' same variance.
#'
#' An exact distribution may have too many values to list. It is then computed afresh for each
#' question, and a quantile or a plot takes about ten times as long as a p-value.
#'
#' @inheritParams wtest_pvalue
#' @param x A null distribution from [wtest_null()].
#' @param probs Numeric vector of probabilities.
#' @param names Logical. Name the quantiles by their probabilities?
#' @param row.names,optional Not used.
#' @param ... For `plot()`, graphical parameters. Otherwise not used.
#' @return `quantile()` returns a numeric vector. `as.data.frame()` returns `value`, its
#'   `probability`, and the tails `lower` and `upper`, which include it. If the values are too many
#'   or the null is an approximation, the rows are a grid, and `probability` is that of the interval
#'   from the row before. `print()` and `plot()` return `x` invisibly.
#' @examples
#' null <- wtest_null(4, "spearman")
#' quantile(null, c(0.5, 0.95))
#' as.data.frame(null)
#' plot(wtest_null(30, "topdown"))
#' @export
quantile.wtest_null <- function(x, probs = c(0.9, 0.95, 0.975, 0.99, 0.995, 0.999),
                                scale = c("estimate", "statistic"), names = TRUE, threads = NULL,
                                ...) {
  check_no_dots(...)
  unit <- null_unit(x, scale)
  probs <- check_numbers(probs, "probs", "probabilities from 0 to 1", probs >= 0 & probs <= 1)
  result <- null_centre(x, scale) + unit * law_quantiles(x$law, probs, check_threads(threads))
  if (check_flag(names, "names")) names(result) <- paste0(signif(100 * probs, 7), "%")
  result
}

#' @rdname quantile.wtest_null
#' @export
as.data.frame.wtest_null <- function(x, row.names = NULL, optional = FALSE, ...,
                                     scale = c("estimate", "statistic"), threads = NULL) {
  unit <- null_unit(x, scale)
  law <- x$law
  rows <- if (law$kind == "table") law else law_on_grid(law, check_threads(threads))
  lower <- pmin(exp(rows$log_lower), 1)
  columns <- list(
    value = null_centre(x, scale) + unit * rows$value,
    probability = if (law$kind == "table") exp(law$log_mass) else diff(c(0, lower)),
    lower = lower, upper = pmin(exp(rows$log_upper), 1)
  )
  plain_frame(columns, row.names)
}

law_on_grid <- function(law, threads) {
  values <- law$sd * seq(-5, 7, by = if (law$kind == "curve") 0.05 else 0.25)
  c(list(value = values), law_tails(law, values, threads))
}

#' @rdname quantile.wtest_null
#' @export
print.wtest_null <- function(x, ...) {
  ties <- function(sizes) if (is.null(sizes)) "none" else paste("groups of", show_list(sizes, 12))
  source <- if (is.na(x$nsim)) {
    x$distribution
  } else {
    sprintf("Monte Carlo, %s replicates", show_count(x$nsim))
  }
  if (!is.null(x$variance)) source <- paste(source, "with the limit variance")
  if (x$law$kind == "table") {
    source <- sprintf("%s, %s values", source, show_count(length(x$law$value)))
  }
  writeLines(c(
    sprintf("Null distribution of %s for %s items (%s)", format(x$method), show_count(x$n), source),
    paste("  ties in x:", ties(x$ties_x)),
    paste("  ties in y:", ties(x$ties_y)),
    if (null_centre(x, "estimate") != 0) {
      sprintf("  mean of %s: %s", x$symbols[["estimate"]], format(x$offset, digits = 4))
    },
    sprintf(
      "  standard deviation of %s: %s", x$symbols[["estimate"]],
      format(x$sd[["estimate"]], digits = 4)
    )
  ))
  invisible(x)
}

#' @rdname quantile.wtest_null
#' @export
plot.wtest_null <- function(x, scale = c("estimate", "statistic"), threads = NULL, ...) {
  scale <- check_choice(scale, c("estimate", "statistic"), "scale")
  bars <- null_bars(as.data.frame(x, scale = scale, threads = threads), x$law$kind == "table")
  sd <- x$sd[[scale]]
  centre <- null_centre(x, scale)
  limits <- range(bars$left, bars$right, centre + c(-3, 3) * sd)
  open_plot(
    list(
      x = limits, y = c(0, 1.2 * max(bars$density, stats::dnorm(0, sd = sd))),
      xlab = x$symbols[[scale]], ylab = "Density",
      main = sprintf("%s, n = %s", format(x$method), show_count(x$n))
    ),
    ...
  )
  graphics::rect(
    bars$left, 0, bars$right, bars$density, col = ink[["pale"]],
    border = if (nrow(bars) < 70) "white" else ink[["pale"]]
  )
  along <- seq(limits[1], limits[2], length.out = 200)
  graphics::lines(along, stats::dnorm(along, centre, sd), col = ink[["accent"]], lwd = 2)
  graphics::legend(
    "topright", c(x$distribution, "normal"), col = ink[c("pale", "accent")], lwd = c(8, 2),
    bty = "n"
  )
  invisible(x)
}

# The bars of a histogram. If the values are evenly spaced, each bar spans the same number of them,
# as uneven numbers would show as false ripples.
null_bars <- function(rows, is_table) {
  shown <- rows$lower > 2e-4 & c(1, 1 - rows$lower[-nrow(rows)]) > 2e-4
  if (!is_table) {
    width <- diff(rows$value[1:2])
    bars <- data.frame(left = rows$value - width, right = rows$value)
    return(cbind(bars, density = rows$probability / width)[shown, ])
  }
  step <- if (nrow(rows) > 1) min(diff(rows$value)) else 1
  rows <- rows[shown, ]
  width <- step * max(ceiling(diff(range(rows$value)) / (60 * step)), 1)
  origin <- rows$value[1] - step / 2
  mass <- tapply(rows$probability, floor((rows$value - origin) / width), sum)
  left <- origin + width * as.numeric(names(mass))
  data.frame(left = left, right = left + width, density = as.vector(mass) / width)
}
