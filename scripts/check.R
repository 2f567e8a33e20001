# Computes a study's report again with R's aov and ptukey, and fails on any difference.
# usage: Rscript check.R REPORT-FOLDER
folder <- commandArgs(trailingOnly = TRUE)[1]
load_table <- function(name) read.csv(file.path(folder, name), check.names = FALSE)

runs <- load_table("observations.csv")
response <- ncol(runs)
runs <- data.frame(lapply(runs[-response], factor), logged = log(runs[[response]]))
treatments <- setdiff(names(runs), c("base", "logged"))
runs$series <- factor(do.call(paste, runs[c("base", setdiff(treatments, "solver"))]))
model <- as.formula(sprintf("logged ~ %s + Error(base + series)", paste(treatments, collapse = " * ")))
tables <- lapply(summary(suppressWarnings(aov(model, runs))), function(stratum) stratum[[1]])
names(tables) <- c("unit", "series", "within")

ours <- load_table("anova.csv")
stopifnot(nrow(ours) == sum(sapply(tables, nrow)))
worst <- c(ss = 0, f = 0, p = 0)
for (i in seq_len(nrow(ours))) {
  theirs <- tables[[ours$stratum[i]]]
  theirs <- theirs[trimws(rownames(theirs)) == sub("^error$", "Residuals", ours$term[i]), ]
  stopifnot(nrow(theirs) == 1, theirs$Df == ours$df[i])
  gaps <- abs(unlist(ours[i, c("ss", "f", "p")]) / unlist(theirs[c("Sum Sq", "F value", "Pr(>F)")]) - 1)
  worst <- pmax(worst, gaps, na.rm = TRUE)
}
cat(sprintf("%d ANOVA rows; largest relative differences: SS %.1e, F %.1e, p %.1e\n", nrow(ours), worst[1], worst[2], worst[3]))

error <- tables$within[nrow(tables$within), ]
pairs <- load_table("pairs.csv")
gaps <- sapply(seq_len(nrow(pairs)), function(i) {
  slice <- runs
  for (condition in strsplit(setdiff(strsplit(pairs$slice[i], "/")[[1]], "all"), "=")) {
    slice <- slice[slice[[condition[1]]] == condition[2], ]
  }
  a <- slice$logged[slice$solver == pairs$a[i]]
  b <- slice$logged[slice$solver == pairs$b[i]]
  k <- length(unique(slice$solver))
  scale <- sqrt(error$`Mean Sq` * (1 / length(a) + 1 / length(b)) / 2)
  gap <- mean(a) - mean(b)
  expected <- c(gap, gap + qtukey(0.95, k, error$Df) * scale, 1 - ptukey(abs(gap) / scale, k, error$Df))
  abs(unlist(pairs[i, c("diff", "high", "p")]) - expected)
})
largest <- apply(gaps, 1, max)
cat(sprintf("%d Tukey pairs; largest differences: diff %.1e, interval %.1e, p %.1e\n", nrow(pairs), largest[1], largest[2], largest[3]))
stopifnot(worst[1:2] < 1e-6, worst[3] < 1e-4, largest < 1e-4)
cat("R agrees.\n")
