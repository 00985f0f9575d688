# Fits msm to simulated visits, for the studies "visit-loss" and "convergence". Prints a line for each file.
# Usage: Rscript msm-visits.R loss|converges FILE...
# For the loss, each FILE has its held-out subjects in FILE.test.
library(msm)
args <- commandArgs(TRUE)
read <- function(path) transform(read.csv(path), state = match(state, c("well", "ill", "dead")))

fit <- function(visits, rare, covariates) {
  allowed <- rbind(c(0, 1, rare), c(1, 0, 1), 0)
  control <- list(fnscale = nrow(visits), maxit = 10000)
  msm(state ~ time, subject = id, data = visits, qmatrix = allowed, gen.inits = TRUE, covariates = covariates, control = control)
}

loss <- function(path) {
  model <- fit(read(path), 0, ~ x + z)
  held <- read(paste0(path, ".test"))
  mean(unlist(lapply(split(held, held$id), function(own) {
    rates <- qmatrix.msm(model, covariates = list(x = own$x[1], z = own$z[1]), ci = "none")
    sapply(seq_len(nrow(own) - 1), function(i) -log(MatrixExp(rates, own$time[i + 1] - own$time[i])[own$state[i], own$state[i + 1]]))
  })))
}

# 0 for an error or no optimum, 1 for an optimum without standard errors, and 2 for one with them.
converges <- function(path) {
  model <- tryCatch(suppressWarnings(fit(read(path), 1, ~ x + z + w)), error = function(error) NULL)
  if (is.null(model) || model$opt$convergence != 0) 0 else 1 + model$foundse
}

cat(sapply(args[-1], if (args[1] == "loss") loss else converges), sep = "\n")
