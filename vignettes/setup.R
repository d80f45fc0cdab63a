# What the vignettes share. Each ends by restoring `old_options`.

library(wranktest)
set.seed(1)
old_options <- options(width = 90, knitr.kable.NA = "")
knitr::opts_chunk$set(
  collapse = TRUE, comment = "#>", fig.width = 7, fig.height = 3.6, fig.cap = "", dpi = 100,
  dev.args = list(pointsize = 10)
)
# Or else the page would ask the web for its scripts' versions, once its code has run.
options(litedown.jsd_resolve = FALSE)

# Whether a package's data sets are at hand. If not, the page says so, from a chunk with
# results = "asis". The package need not load, as the installer fetches its data alone.
has_data <- function(package) {
  is_there <- nzchar(system.file(package = package))
  if (!is_there) cat("*Built without", package, "at hand, so its examples have no output.*\n\n")
  is_there
}

show_table <- function(rows, labels = names(rows), ...) {
  knitr::kable(rows, col.names = labels, row.names = FALSE, ...)
}

# A long table that opens on a click.
show_folded <- function(summary, ...) {
  table <- paste(show_table(...), collapse = "\n")
  knitr::asis_output(sprintf("<details><summary>%s</summary>\n\n%s\n\n</details>", summary, table))
}

# One row for each combination of `keys`, and a column of `value` for each level of `across`.
spread <- function(rows, keys, across, value) {
  wide <- stats::reshape(
    rows[c(keys, across, value)], idvar = keys, timevar = across, direction = "wide"
  )
  stats::setNames(wide, c(keys, unique(as.character(rows[[across]]))))
}

fixed <- function(x, digits = 3) ifelse(is.na(x), NA, sprintf("%.*f", digits, x))

significant <- function(x, digits = 2) vapply(x, format, "", digits = digits, scientific = 2)

beside <- function(ours, printed, digits = 3) {
  ifelse(is.na(printed), NA, sprintf("%s (%s)", fixed(ours, digits), fixed(printed, digits)))
}

# Our figures against the printed ones, with lines at a gap of `within`.
plot_agreement <- function(printed, ours, within, main, ...) {
  is_close <- abs(ours - printed) <= within
  graphics::plot(
    printed, ours, pch = 16, cex = 0.6, col = ifelse(is_close, "#1F5A8A80", "#C8501EC0"),
    xlab = "Printed", ylab = "Computed", main = main, font.main = 1, bty = "l", las = 1, ...
  )
  for (gap in c(-within, within)) graphics::abline(gap, 1, col = "grey60", lty = 3)
}

# `share` of the calls warned.
with_warned <- function(value, share, digits) {
  sprintf("%.*f%s", digits, value, ifelse(share > 0.005, sprintf(" (%.0f%%)", 100 * share), ""))
}

with_levels <- function(setting, levels) {
  ifelse(is.finite(levels), sprintf("%s, %s levels", setting, levels), setting)
}
