# Builds the vignettes for tools/install.R, with no pandoc. Whatever they need and R lacks goes into
# a scratch library, so that no package of the user's is added or upgraded.

# The least versions that DESCRIPTION asks for.
engine_versions <- vapply(c("knitr", "litedown"), function(name) {
  sub(sprintf(".*%s\\s+[(]>=\\s+([0-9.]+)[)].*", name), "\\1", read.dcf("DESCRIPTION", "Suggests"))
}, "")
data_packages <- c("lme4", "MASS", "RobustRankAggreg", "survey", "survival")

is_absent <- function(name) !nzchar(system.file(package = name))

# What is missing or too old for the engine.
lacking_engine <- function() {
  is_lacking <- function(name) is_absent(name) || packageVersion(name) < engine_versions[[name]]
  Filter(is_lacking, names(engine_versions))
}

# data() reads a package that is only unpacked. To build these would take many minutes.
fetch_data <- function(names, scratch) {
  listed <- utils::available.packages(type = "source", filters = list())
  files <- utils::download.packages(names, tempdir(), listed, type = "source", quiet = TRUE)
  for (row in seq_len(nrow(files))) {
    utils::untar(files[row, 2], file.path(files[row, 1], c("DESCRIPTION", "data")), exdir = scratch)
  }
}

# Builds one vignette in a process of its own. It gives the reason if that fails, or else NULL.
build_vignette <- function(file, doc) {
  work <- tempfile()
  dir.create(work)
  file.copy(dirname(file), work, recursive = TRUE)
  work <- file.path(work, "vignettes")
  script <- tempfile(fileext = ".R")
  call <- bquote({
    setwd(.(work))
    file.copy(tools::buildVignette(.(basename(file)), buildPkg = "knitr"), .(doc))
  })
  writeLines(deparse(call), script)
  log <- tempfile()
  status <- system2(file.path(R.home("bin"), "Rscript"), shQuote(script), log, log)
  if (status == 0) return(NULL)
  paste(c(sprintf("%s failed:", basename(file)), utils::tail(readLines(log), 8)), collapse = "\n  ")
}

# Leaves the pages in inst/doc of `folder`, a copy of the source, and removes those that fail from
# it. The package must be in `scratch`, the first library. It gives a line for each shortfall.
build_vignettes <- function(folder, scratch) {
  lacking <- lacking_engine()
  if (length(lacking) > 0) {
    try(utils::install.packages(lacking, scratch, quiet = TRUE, Ncpus = 2))
    lacking <- lacking_engine()
  }
  if (length(lacking) > 0) {
    needs <- paste(lacking, engine_versions[lacking], "or later", collapse = " and ")
    return(sprintf("None was built. They need %s, which could not be installed from CRAN.", needs))
  }
  if (length(wanted <- Filter(is_absent, data_packages)) > 0) try(fetch_data(wanted, scratch))

  doc <- file.path(folder, "inst", "doc")
  dir.create(doc)
  file.copy(file.path(folder, "vignettes", "setup.R"), doc)
  files <- Sys.glob(file.path(folder, "vignettes", "*.Rmd"))
  # The longest take the most time, so they start first.
  files <- files[order(-file.size(files))]
  reasons <- parallel::mclapply(
    files, build_vignette, doc, mc.preschedule = FALSE,
    mc.cores = if (.Platform$OS.type == "unix") 2 else 1
  )
  unlink(files[lengths(reasons) > 0])
  c(
    unlist(reasons),
    sprintf(
      "The examples on data from %s have no output, as it could not be fetched from CRAN.",
      Filter(is_absent, data_packages)
    )
  )
}
