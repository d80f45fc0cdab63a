# Checks the README against the installed package: the output of its examples, and its figures
# against the stored benchmarks. With --draw it also redraws its picture.

lines <- readLines("README.md")
faults <- character()

# The output is abridged, so each line that is shown must be printed, and in that order.
examples <- new.env()
starts <- which(lines == "```r")
stopifnot(length(starts) > 0)
for (start in starts) {
  block <- lines[(start + 1):(start + match("```", lines[-(1:start)]) - 1)]
  printed <- trimws(capture.output(
    source(exprs = str2expression(block), local = examples, print.eval = TRUE, echo = FALSE)
  ))
  shown <- trimws(sub("^#>", "", grep("^#>", block, value = TRUE)))
  rest <- printed
  for (line in shown) rest <- if (line %in% rest) rest[-seq_len(match(line, rest))]
  if (is.null(rest)) {
    faults <- c(faults, sprintf("The example on line %d now prints:", start), paste("#>", printed))
  }
}

stored <- function(name) read.csv(file.path("inst", "bench", "results", paste0(name, ".csv")))
ratios <- function(values) {
  paste(unique(vapply(range(values), format, "", digits = 2)), collapse = " to ")
}
rows_with <- function(name, pattern) {
  rows <- stored(name)
  rows[grepl(pattern, rows[[1]]), ]
}
percent <- function(share, digits = 0) paste0(round(100 * share, digits), "%")
with_aim <- function(ratio, aim) {
  paste0(ratios(ratio), if (ratio < aim) paste(", short of our aim of", aim))
}
speed_row <- function(work, peer, ratio) {
  if (is.numeric(ratio)) ratio <- sprintf(if (all(ratio < 1)) "**%s**" else "%s", ratios(ratio))
  sprintf("%s | %s | %s |", work, peer, ratio)
}

long <- rows_with("kernels", "a million pairs")
drawn <- rows_with("peers", "permutations")
loops <- stored("loops")
is_plain <- loops$method == "spearman" & loops$rho == 0
is_tied_topdown <- loops$method == "topdown" & !is.na(loops$digits)
far <- stored("far-tails")
coverage <- na.omit(stored("intervals")$coverage)
judged <- stored("judges-coverage")$coverage
clusters <- stored("clusters")
figures <- c(
  speed_row("1,000 rows", "matrixCorr", rows_with("kernels", "Kendall matrix")$matrixcorr_ratio),
  speed_row("matrices", "matrixCorr", rows_with("kernels", "Spearman matrix")$matrixcorr_ratio),
  speed_row("pairs", "pcaPP", with_aim(long$other_ratio, long$aim)),
  speed_row("pairs", "`cor()`", rows_with("peers", "^Spearman")$ratio_2),
  speed_row("pairs", "SciPy", rows_with("peers", "^Vigna")$ratio_2),
  speed_row("permutations", "coin", with_aim(drawn$ratio_2, drawn$target_2)),
  speed_row("missing", "Hmisc", rows_with("matrices", "5% NA")$ratio),
  speed_row("counts", "Hmisc", rows_with("matrices", "counts")$ratio),
  speed_row("data", "`cor.test()`", loops$ratio[is_plain]),
  speed_row("small p-values", "`cor.test()`", loops$ratio[loops$rho > 0]),
  speed_row("ties", "`cor.test()`, Spearman", loops$ratio[is_tied_topdown]),
  sprintf(
    "%d of the benchmark's %d very small p-values, %d of which", sum(far$kept), nrow(far),
    sum(!far$source %in% c("splitting", "second method"))
  ),
  sprintf("%s of the time on average, and %s", percent(mean(coverage)), percent(min(coverage))),
  sprintf("rejects at most %s", percent(max(stored("judges-size")$size), 1)),
  sprintf(
    "%s of the time on average for 8 to 200 judges, and %s", percent(mean(judged)),
    percent(min(judged))
  ),
  sprintf(
    "reject %s of the time on average with 20 to 200 clusters, and %s with covariates",
    percent(mean(clusters$size[clusters$clusters >= 20])), percent(mean(stored("covariates")$size))
  ),
  with(stored("weights"), sprintf("%s on average and %s", percent(mean(size)), percent(max(size))))
)
text <- paste(trimws(lines), collapse = " ")
is_stated <- vapply(figures, grepl, NA, text, fixed = TRUE)
faults <- c(faults, sprintf("The benchmarks now give: %s", figures[!is_stated]))

if ("--draw" %in% commandArgs()) {
  png("man/figures/readme.png", width = 1650, height = 560, res = 150, pointsize = 12)
  layout(t(1:3), widths = c(1, 1.1, 1))
  plot(examples$schooling, "ranks", main = "Two columns", labels = 2)
  plot(examples$engines, main = "Two lists")
  plot(examples$weather, main = "A matrix")
  invisible(dev.off())
}

writeLines(if (length(faults) > 0) faults else "The README agrees with the package.")
quit(status = length(faults) > 0)
