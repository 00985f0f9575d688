# Fits msm to the heart transplant visits, with any covariates that follow the file, and prints the processor seconds of the fit alone.
library(msm)
args <- commandArgs(TRUE)
visits <- read.csv(args[1])
rates <- rbind(c(0, 0.1, 0, 0.1), c(0.1, 0, 0.1, 0.1), c(0, 0.1, 0, 0.1), 0)
covariates <- if (length(args) > 1) reformulate(args[-1])
control <- list(fnscale = 4000, maxit = 10000)
cost <- system.time(msm(state ~ years, PTNUM, visits, rates, covariates = covariates, deathexact = 4, control = control))
cat(cost[["user.self"]] + cost[["sys.self"]])
