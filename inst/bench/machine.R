# The machine and the versions with which the results were measured.

source(file.path("inst", "bench", "common.R"))

processor <- if (file.exists("/proc/cpuinfo")) {
  sub(".*: ", "", grep("^model name", readLines("/proc/cpuinfo"), value = TRUE)[1])
} else {
  Sys.info()[["machine"]]
}
compiler <- system2(file.path(R.home("bin"), "R"), c("CMD", "config", "CXX17"), stdout = TRUE)
peers <- c("matrixCorr", "pcaPP", "wdm", "kendallknight", "coin", "Hmisc", "Skillings.Mack")
peers <- peers[nzchar(vapply(peers, function(name) system.file(package = name), ""))]
versions <- vapply(peers, function(name) format(utils::packageVersion(name)), "")

report(name = "machine", data.frame(
  processor, cores = parallel::detectCores(), system = utils::osVersion, r = format(getRversion()),
  compiler = paste(
    if (grepl("clang", system(paste(compiler, "--version"), intern = TRUE)[1])) "Clang" else "GCC",
    system(paste(compiler, "-dumpversion"), intern = TRUE)
  ),
  blas = if (grepl("openblas", extSoftVersion()[["BLAS"]])) "OpenBLAS" else "R's usual BLAS",
  peers = paste(peers, versions, collapse = ", ")
))
