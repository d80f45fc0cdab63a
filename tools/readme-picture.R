# Draws the README's picture from its three examples. Run it from the package's folder.

library(wranktest)
power <- rownames(mtcars)[order(-mtcars$hp)][1:8]
size <- rownames(mtcars)[order(-mtcars$disp)][1:12]

png("man/figures/readme.png", width = 1650, height = 560, res = 150, pointsize = 12)
layout(t(1:3), widths = c(1, 1.1, 1))
plot(wtest(~ Examination + Education, swiss), "ranks", main = "Two columns", labels = 2)
plot(wtest_lists(power, size, universe = rownames(mtcars)), main = "Two lists")
plot(wtest_matrix(airquality[1:4], method = "spearman"), main = "A matrix")
invisible(dev.off())
