# bit64 keeps 64-bit integers in the bytes of doubles. These functions read the bytes, so they work
# whether or not it is loaded.

# Each value is high * 2^32 + low.
integer64_words <- function(x) {
  bytes <- writeBin(as.double(unclass(x)), raw(), endian = "little")
  words <- as.double(readBin(bytes, "integer", 2 * length(unclass(x)), endian = "little"))
  words <- matrix(replace(words, is.na(words), -2^31), nrow = 2)
  low <- words[1, ] %% 2^32
  list(low = low, high = replace(words[2, ], words[2, ] == -2^31 & low == 0, NA))
}

integer64_missing <- function() readBin(as.raw(c(rep(0, 7), 128)), "double", endian = "little")

# The nearest doubles.
integer64_numbers <- function(x) {
  words <- integer64_words(x)
  words$high * 2^32 + words$low
}

# Doubles in the same order. Values past 2^53 become ranks: below 0, so that no warning takes 1 for
# the best.
integer64_values <- function(x) {
  words <- integer64_words(x)
  high <- words$high
  low <- words$low
  if (all(abs(high) < 2^21, na.rm = TRUE)) return(high * 2^32 + low)
  sorted <- order(high, low, na.last = NA)
  ranks <- cumsum(c(TRUE, diff(high[sorted]) != 0 | diff(low[sorted]) != 0))
  replace(high, sorted, ranks - max(ranks) - 1)
}

# The values as an `origin` and `offsets` from it, so that large values that lie close together keep
# their exact distances.
integer64_offsets <- function(x) {
  words <- integer64_words(x)
  high <- c(words$high[!is.na(words$high)], 0)[1]
  list(origin = high * 2^32, offsets = (words$high - high) * 2^32 + words$low)
}
