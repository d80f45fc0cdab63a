# Real populations: pairs of columns of large tables, from which samples are drawn with replacement.
# The first seven were used to choose the weight of the prior item, and the others were kept aside.
# It needs the packages ggplot2, psych and survey for their data.

source(file.path("inst", "bench", "rankers.R"))

schools <- local({
  utils::data("api", package = "survey", envir = environment())
  get("apipop")
})
returns <- diff(log(datasets::EuStockMarkets))

populations <- lapply(list(
  "diamonds: carat, price" = ggplot2::diamonds[c("carat", "price")],
  "diamonds: depth, table" = ggplot2::diamonds[c("depth", "table")],
  "apipop: meals, api00" = schools[c("meals", "api00")],
  "flchain: kappa, lambda" = survival::flchain[c("kappa", "lambda")],
  "quakes: mag, stations" = datasets::quakes[c("mag", "stations")],
  "returns: DAX, FTSE" = returns[, c("DAX", "FTSE")],
  "bfi: A2, A3" = psych::bfi[c("A2", "A3")],
  "diamonds: x, z" = ggplot2::diamonds[c("x", "z")],
  "apipop: api99, api00" = schools[c("api99", "api00")],
  "nafld1: height, weight" = survival::nafld1[c("height", "weight")],
  "Boston: lstat, medv" = MASS::Boston[c("lstat", "medv")],
  "pbcseq: bili, ast" = survival::pbcseq[c("bili", "ast")],
  "treering: a year, the next" = stats::embed(datasets::treering, 2),
  "bfi: N1, N2" = psych::bfi[c("N1", "N2")]
), function(columns) unname(as.matrix(stats::na.omit(as.data.frame(columns)))))

drawn_rows <- function(population, n) {
  rows <- populations[[population]]
  rows[sample.int(nrow(rows), n, replace = TRUE), ]
}

# The mean of the estimate over samples of n rows.
true_value <- function(population, n, method) {
  many <- drawn_rows(population, n * 4000)
  mean(watched(coefficients_of(many[, 1], many[, 2], n, method))$value, na.rm = TRUE)
}
