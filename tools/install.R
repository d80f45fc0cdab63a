# Installs the package from this folder, with its vignettes, and first whatever it needs and R does
# not have. --no-vignettes leaves them out. --tests adds testthat; tests that need any other
# suggested package skip without it.

source(file.path("tools", "vignettes.R"))

# A script cannot be asked whether to make a personal library, as install.packages() would.
if (file.access(.libPaths()[1], 2) != 0) {
  personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]
  dir.create(personal, recursive = TRUE, showWarnings = FALSE)
  .libPaths(c(personal, .libPaths()))
}
if (!nzchar(Sys.getenv("MAKEFLAGS"))) Sys.setenv(MAKEFLAGS = "-j2")

give_up <- function(...) {
  message("\nwranktest was not installed. ", ...)
  quit(status = 1)
}

# testthat needs the fs package, which needs the system's libuv, or cmake to build its own copy.
provide_libuv <- function() {
  succeeds <- function(...) suppressWarnings(system2(..., stdout = FALSE, stderr = FALSE)) == 0
  if (nzchar(Sys.which("cmake"))) return(Sys.setenv(USE_BUNDLED_LIBUV = "1"))
  if (succeeds("pkg-config", c("--exists", "libuv"))) return(invisible())
  if (Sys.info()[["sysname"]] != "Linux" || file.exists("/usr/include/uv.h")) return(invisible())
  give_up(
    "The tests need testthat, which needs cmake or libuv to be built.\n",
    "Install cmake (`apt-get install cmake` on Debian and Ubuntu), and run this again."
  )
}

wanted <- c("Rcpp", "RcppArmadillo", if ("--tests" %in% commandArgs()) c("testthat", "withr"))
if ("testthat" %in% wanted && is_absent("testthat") && is_absent("fs")) provide_libuv()
repositories <- getOption("repos")
repositories[repositories == "@CRAN@"] <- "https://cloud.r-project.org"
options(repos = repositories)
# install.packages() only warns when one fails.
for (name in wanted) {
  if (is_absent(name)) utils::install.packages(name)
  if (is_absent(name)) {
    give_up(
      "It needs the package ", name, ", which failed for the reason above.\n",
      "Install that (`apt-get install r-cran-", tolower(name), "` for Debian's own R), ",
      "and run this again."
    )
  }
}

# Debugging symbols would take a third of the time, and nine tenths of the space.
if (length(tools::makevars_user()) == 0) {
  makevars <- tempfile()
  writeLines("CXX17FLAGS += -g0", makevars)
  Sys.setenv(R_MAKEVARS_USER = makevars)
}

# The work is done in a copy, which keeps its compiled code from one install to the next.
folder <- file.path(tempdir(), "wranktest")
dir.create(folder)
parts <- c("DESCRIPTION", "NAMESPACE", "NEWS.md", "R", "data", "inst", "man", "src", "vignettes")
stopifnot(file.copy(parts, folder, recursive = TRUE))

install_into <- function(library, ...) {
  arguments <- c("CMD", "INSTALL", ..., "-l", shQuote(library), shQuote(folder))
  if (system2(file.path(R.home("bin"), "R"), arguments) != 0) give_up("The reason is above.")
}

target <- .libPaths()[1]
if ("--no-vignettes" %in% commandArgs()) {
  install_into(target, "--preclean")
  quit()
}

# The vignettes run the package, so it is first installed for them alone.
scratch <- file.path(tempdir(), "library")
dir.create(scratch)
.libPaths(c(scratch, .libPaths()))
Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
install_into(scratch, "--preclean", "--no-docs", "--no-byte-compile")
message("Building the vignettes, which takes about a minute.")
shortfalls <- tryCatch(build_vignettes(folder, scratch), error = conditionMessage)
install_into(target)
if (length(shortfalls) > 0) {
  message(
    "\nwranktest is installed and works, but its vignettes are not complete.\n",
    paste0("* ", shortfalls, "\n"), "Run this again once that is mended."
  )
}
