# Other processes load the installed package, which under load_all() is not the one being tested.
skip_unless_installed_copy <- function() {
  testthat::skip_if_not(dir.exists(file.path(getNamespaceInfo("wranktest", "path"), "Meta")))
}
