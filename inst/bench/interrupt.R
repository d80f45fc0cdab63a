# How long each threaded function takes to return after Ctrl-C, at the worst of three moments.
# It needs the callr package, and takes its long calls from the tests.

source(file.path("inst", "bench", "common.R"))

session <- callr::r_session$new()
calls <- session$run(function(helper) {
  source(helper)
  assign("calls", Filter(Negate(is.null), get("threaded_calls")(long = TRUE)), globalenv())
  names(get("calls"))
}, list(file.path("tests", "testthat", "helper-process.R")))

delay <- function(after, name) {
  session$call(function(name) {
    tryCatch(repeat get("calls")[[name]](2), interrupt = function(e) "interrupted")
  }, list(name))
  Sys.sleep(after)
  start <- Sys.time()
  session$interrupt()
  session$poll_process(-1)
  stopifnot(identical(session$read()$result, "interrupted"))
  as.double(Sys.time() - start, units = "secs")
}

delays <- vapply(calls, function(name) max(vapply(c(0.3, 1, 3), delay, 0, name)), 0)
session$close()
report(data.frame(call = calls, seconds = delays), "interrupt")
