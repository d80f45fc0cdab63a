# Runs every benchmark, each in a process of its own, and notes the machine. It takes three to four
# hours on two cores. With --save it rewrites all the stored results. It needs R 4.4 or later, and
# the peers that machine.R names.

source(file.path("inst", "bench", "common.R"))

scripts <- c(
  "exact", "peers", "kernels", "loops", "matrices", "real-tables", "lists", "scale", "power",
  "interrupt", "calibration", "sparse-tails", "far-tails", "intervals", "coverage",
  "block-coverage", "compare", "leaderboard", "leaderboard-power", "leaderboard-speed",
  "interval-speed", "homogeneity", "items", "studies", "covariates", "study-rankers", "study-speed",
  "judges", "judges-speed", "planning"
)
for (script in file.path("inst", "bench", paste0(scripts, ".R"))) {
  if (system2(file.path(R.home("bin"), "Rscript"), c(script, commandArgs(TRUE))) != 0) {
    stop(script, " failed.")
  }
}
source(file.path("inst", "bench", "machine.R"))
