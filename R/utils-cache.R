# A small store for what is slow to compute and always comes out the same.

cache <- new.env(parent = emptyenv())
cache_limits <- c(entries = 64, bytes = 64 * 2^20)

# `value` is evaluated only if `key` is new. Small things have a `shelf` of their own, where they
# are found at once and push out nothing costly.
cached <- function(key, value, shelf = "entries") {
  for (entry in cache[[shelf]]) {
    if (identical(entry$key, key)) return(entry$value)
  }
  entry <- list(key = key, value = value)
  entry$bytes <- as.double(utils::object.size(entry))
  if (entry$bytes <= cache_limits[["bytes"]] / 4) {
    entries <- c(list(entry), cache[[shelf]])
    bytes <- cumsum(vapply(entries, `[[`, 0, "bytes"))
    fits <- bytes <= cache_limits[["bytes"]] & seq_along(bytes) <= cache_limits[["entries"]]
    cache[[shelf]] <- entries[fits]
  }
  value
}

clear_cache <- function() {
  rm(list = names(cache), envir = cache)
  cpp_forget()
}
