# Installs the package as it stands, with what the tests need, and runs them all. --no-vignettes is
# passed on to the installer.

installer <- c("tools/install.R", "--tests", commandArgs(trailingOnly = TRUE))
if (system2(file.path(R.home("bin"), "Rscript"), installer) != 0) quit(status = 1)
# The installer may have just made the personal library.
libraries <- strsplit(Sys.getenv(c("R_LIBS", "R_LIBS_USER")), .Platform$path.sep)
.libPaths(c(unlist(libraries), .libPaths()))
Sys.setenv(NOT_CRAN = "true", TESTTHAT_PARALLEL = "true")
results <- as.data.frame(testthat::test_dir(
  "tests/testthat", package = "wranktest", load_package = "installed", reporter = "check",
  stop_on_failure = FALSE
))
failed <- sum(results$failed) + sum(results$error) + sum(results$warning)
cat(sprintf("%d passed, %d failed\n", sum(results$passed), failed))
quit(status = as.integer(failed > 0))
