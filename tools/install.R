# Installs the package from this folder, and first whatever it needs and R does not have.
# With --tests it adds testthat. Tests that need any other suggested package skip without it.

# A script cannot be asked whether to make a personal library, as install.packages() would.
if (file.access(.libPaths()[1], 2) != 0) {
  personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]
  dir.create(personal, recursive = TRUE, showWarnings = FALSE)
  .libPaths(c(personal, .libPaths()))
}
if (!nzchar(Sys.getenv("MAKEFLAGS"))) Sys.setenv(MAKEFLAGS = "-j2")

wanted <- c("Rcpp", "RcppArmadillo", if ("--tests" %in% commandArgs()) c("testthat", "withr"))
absent <- Filter(function(name) !nzchar(system.file(package = name)), wanted)
if (length(absent) > 0) {
  repositories <- getOption("repos")
  repositories[repositories == "@CRAN@"] <- "https://cloud.r-project.org"
  utils::install.packages(absent, repos = repositories)
}

# Debugging symbols would take a third of the time, and nine tenths of the space.
if (length(tools::makevars_user()) == 0) {
  makevars <- tempfile()
  writeLines("CXX17FLAGS += -g0", makevars)
  Sys.setenv(R_MAKEVARS_USER = makevars)
}

arguments <- c("CMD", "INSTALL", "--preclean", "--clean", "-l", shQuote(.libPaths()[1]), ".")
quit(status = system2(file.path(R.home("bin"), "R"), arguments))
