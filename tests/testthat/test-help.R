# The lines of an installed help page, in Rd markup.
help_lines <- function(topic) {
  pages <- tools::Rd_db("wranktest", lib.loc = dirname(find.package("wranktest")))
  skip_if(length(pages) == 0, "the help pages are not installed")
  strsplit(paste(as.character(pages[[paste0(topic, ".Rd")]]), collapse = ""), "\n")[[1]]
}

# The strings that start an item of a list, in the section with this title.
listed_strings <- function(lines, title) {
  section <- cumsum(grepl("\\section{", lines, fixed = TRUE))
  lines <- lines[section == section[grep(sprintf("\\section{%s}", title), lines, fixed = TRUE)]]
  pattern <- '^\\\\item +\\\\code\\{"([a-z_]+)"\\}.*'
  sub(pattern, "\\1", grep(pattern, lines, value = TRUE))
}

test_that("?wtest lists every string that `method` takes, and links to every statistic", {
  lines <- help_lines("wtest")
  is_taken <- function(name) {
    tryCatch(is.list(as_statistic(name)), wtest_error = function(e) FALSE)
  }
  expect_setequal(
    listed_strings(lines, "Choosing a statistic"), Filter(is_taken, statistic_names())
  )
  for (name in statistic_names()) {
    expect_match(lines, sprintf("{wr_%s()}", name), fixed = TRUE, all = FALSE)
  }
})

test_that("?wtest lists every `distribution`", {
  expect_setequal(
    listed_strings(help_lines("wtest"), "Choosing a distribution"),
    eval(formals(wtest.default)$distribution)
  )
})

# The table in a section of ?wranktest, as plain text.
help_table <- function(title) {
  lines <- help_lines("wranktest-package")
  lines <- lines[-seq_len(grep(sprintf("\\section{%s}", title), lines, fixed = TRUE))]
  lines <- grep("\\cr", lines[seq_len(match("}", lines))], fixed = TRUE, value = TRUE)
  lines <- gsub("\\\\(code|verb|cr|link\\[[^]]*\\])|[{}]", "", lines)
  cells <- trimws(do.call(rbind, strsplit(lines, "\\tab", fixed = TRUE)))
  `colnames<-`(cells[-1, ], cells[1, ])
}

test_that("?wranktest says of every test which designs it takes", {
  table <- help_table("Which function takes which design")
  functions <- sub("()", "", table[, "function"], fixed = TRUE)
  arguments <- function(name) names(formals(if (name == "wtest") wtest.default else get(name)))
  takes <- function(wanted, among = functions) {
    vapply(among, function(name) any(wanted %in% arguments(name)), NA, USE.NAMES = FALSE)
  }
  for (argument in c("block", "cluster", "weights", "covariates", "null.value")) {
    expect_equal(table[, argument] != "-", takes(argument), label = argument)
  }
  expect_equal(takes("average.by"), takes("cluster"))
  expect_equal(table[, "interval"] != "-", takes("conf.level"))
  expect_equal(table[, "interval"] == "always", takes("conf.level") & !takes("conf.int"))
  for (argument in c("use", "incomplete")) {
    expect_equal(table[, "missing"] == argument, takes(argument))
  }
  exported <- grep("^w(test|cor)", getNamespaceExports("wranktest"), value = TRUE)
  expect_setequal(functions, setdiff(exported[takes("top", exported)], "wtest_align"))
})

test_that("the calls that ?wranktest sets side by side agree as it says", {
  for (package in c("ppcor", "Hmisc", "vegan")) skip_if_not_installed(package)
  set.seed(1)
  m <- 0.6 * rnorm(9) + matrix(rnorm(36), 9)
  data <- list(m = m, x = m[, 1], y = m[, 2], z = m[, 3])
  table <- help_table("Coming from other packages")
  table[4, "here"] <- sub(")$", ', covariate.model = "linear")', table[4, "here"])
  run <- function(calls) lapply(str2expression(calls), eval, data, environment())
  there <- run(table[, "there"])
  here <- run(table[, "here"])
  expect_length(here, 7)
  same <- function(...) expect_equal(..., ignore_attr = TRUE)
  fields <- c("estimate", "p.value")
  for (k in c(1, 2, 4)) same(unlist(here[[k]][fields]), unlist(there[[k]][fields]))
  same(here[[3]], there[[3]])
  same(here[[5]]$estimate, there[[5]]$r)
  same(here[[6]]$estimate, there[[6]]$Concordance_analysis["W", ])
  expect_rate(there[[7]]$A_posteriori_tests["Prob", ], here[[7]]$p.value, 999)

  expect_equal(here[[1]]$statistic, c(z = sqrt(8) * there[[1]]$estimate[[1]]))
  expect_equal(there[[1]]$statistic, c(S = sum((rank(data$x) - rank(data$y))^2)))
  expect_equal(here[[2]]$statistic, c(K = 2 * there[[2]]$statistic[["T"]] - choose(9, 2)))
})
