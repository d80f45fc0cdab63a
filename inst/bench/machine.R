# The machine and the versions with which the results were measured.

source(file.path("inst", "bench", "common.R"))

compiler <- system2(file.path(R.home("bin"), "R"), c("CMD", "config", "CXX17"), stdout = TRUE)
peers <- c("pcaPP", "wdm", "kendallknight", "coin")
peers <- peers[nzchar(vapply(peers, function(name) system.file(package = name), ""))]
versions <- vapply(peers, function(name) format(utils::packageVersion(name)), "")

report(name = "machine", data.frame(
  processor, cores = parallel::detectCores(), system = utils::osVersion, r = format(getRversion()),
  compiler = paste(compiler, system(paste(compiler, "-dumpversion"), intern = TRUE)),
  peers = paste(peers, versions, collapse = ", ")
))
