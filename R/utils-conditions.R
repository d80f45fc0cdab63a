# Errors, warnings and messages, each with a class of the package's own, and the wording of the
# values in them.

# Like sprintf(), but the template may run over several lines of source.
compose <- function(template, ...) sprintf(gsub("\n *", " ", template), ...)

abort <- function(template, ..., class = NULL) {
  stop(errorCondition(compose(template, ...), class = c(class, "wtest_error")))
}

# Searches over n catch this class, and go on to a larger n.
abort_too_few <- function(template, ...) abort(template, ..., class = "wtest_too_few")

warn <- function(template, ..., class = NULL) {
  warning(warningCondition(compose(template, ...), class = c(class, "wtest_warning")))
}

inform <- function(template, ..., class = NULL) {
  condition <- simpleMessage(paste0(compose(template, ...), "\n"))
  class(condition) <- c(class, "wtest_message", "message", "condition")
  message(condition)
}

# Runs `code`, and shows each distinct warning only once.
warn_once <- function(code) {
  seen <- character()
  withCallingHandlers(code, wtest_warning = function(w) {
    if (conditionMessage(w) %in% seen) invokeRestart("muffleWarning")
    seen <<- c(seen, conditionMessage(w))
  })
}

# What an argument was, for the end of an error message.
show_value <- function(value) {
  if (is.null(value)) return("NULL")
  if (is.function(value)) return("a function")
  if (!is.atomic(value) || is.object(value)) return(paste("an object of class", class(value)[1]))
  if (length(value) != 1) {
    return(sprintf("%s values of type %s", show_count(length(value)), typeof(value)))
  }
  if (is.character(value)) encodeString(value, quote = "\"") else format(value, digits = 15)
}

show_count <- function(count) {
  format(count, big.mark = ",", scientific = isTRUE(any(count >= 1e15)), trim = TRUE)
}

show_list <- function(values, most = 5) {
  rest <- if (length(values) > most) sprintf(" and %s more", show_count(length(values) - most))
  paste0(paste(utils::head(values, most), collapse = ", "), rest)
}

show_choices <- function(choices) paste0("\"", choices, "\"", collapse = ", ")

show_labels <- function(labels, most = 5) show_list(encodeString(labels, quote = "\""), most)

shorten <- function(labels, most = 24) cut_middle(encodeString(labels), most)

# Long names often differ only at the end.
cut_middle <- function(text, most) {
  tail <- max((most - 3) %/% 3, 1)
  cut <- paste0(substr(text, 1, most - 3 - tail), "...", substring(text, nchar(text) - tail + 1))
  ifelse(nchar(text) > most, cut, text)
}

# A column's name as it would be typed in a call.
show_name <- function(name) ifelse(make.names(name) == name, name, paste0("`", name, "`"))

# Runs a function that the user gave, so that its failure names the argument.
call_user <- function(name, f, ...) {
  withCallingHandlers(f(...), error = function(e) {
    if (!inherits(e, "wtest_error")) abort("`%s` failed: %s", name, conditionMessage(e))
  })
}

wants_progress <- function() isTRUE(getOption("wranktest.progress", interactive()))

# An argument as text. deparse() is slow, above all on data that do.call() has put in a call, so it
# is skipped for a name and stopped after two lines.
name_of <- function(expression) {
  if (is.name(expression)) return(as.character(expression))
  lines <- deparse(expression, width.cutoff = 100, backtick = TRUE, nlines = 2)
  if (length(lines) > 1) paste(lines[1], "...") else lines
}
