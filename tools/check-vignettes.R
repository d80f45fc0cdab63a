# Checks that every vignette of the source is installed, opens, and was built with all its data.

names <- tools::file_path_sans_ext(list.files("vignettes", "[.]Rmd$"))
stopifnot(length(names) > 0)

# Printing a vignette hands its address to the browser.
opened <- NULL
options(warn = 2, browser = function(address) opened <<- address)
for (name in names) {
  found <- vignette(name, "wranktest")
  suppressMessages(print(found))
  page <- readLines(file.path(found$Dir, "doc", found$PDF), warn = FALSE)
  faults <- c(
    "does not open" = !identical(basename(opened), paste0(name, ".html")),
    "lacks some data" = any(grepl("<em>Built without", page, fixed = TRUE)),
    "shows an error" = any(grepl("#&gt; Error", page, fixed = TRUE))
  )
  if (any(faults)) stop("The vignette ", name, " ", names(which(faults))[1], ".")
}
cat("All", length(names), "vignettes open.\n")
