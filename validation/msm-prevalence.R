# Sets Sojourn's prevalence and effects beside those of msm and of a long run of the sampler, on the heart transplant visits (msm's cav).
# Usage: Rscript validation/msm-prevalence.R transplant-panel.csv [the sojourn command]
library(msm)
args <- commandArgs(TRUE)
visits <- read.csv(args[1])
years <- c(2, 4, 6, 8, 10)

sojourn <- function(command, ...) {
  flags <- "--panel --exact 4 --allow 1:2,2:1,2:3,3:2,1:4,2:4,3:4 --format csv"
  read.csv(text = system2(if (length(args) > 1) args[2] else "sojourn", c(command, shQuote(args[1]), flags, ...), stdout = TRUE))
}

fit <- function(covariates = NULL) {
  rates <- rbind(c(0, 0.1, 0, 0.1), c(0.1, 0, 0.1, 0.1), c(0, 0.1, 0, 0.1), 0)
  msm(state ~ years, PTNUM, visits, rates, covariates = covariates, deathexact = 4, control = list(fnscale = 4000, maxit = 10000))
}

markov <- prevalence.msm(fit(), times = c(0, years))[["Expected percentages"]]
smooth <- sojourn("forecast", "--horizon 10")
# As in the smooth fit, each exit then has a hazard of its own. Otherwise the sampler cannot follow the early deaths.
sampled <- sojourn("forecast", "--horizon 10 --sweeps 4500 --exits by-duration")
band <- function(rows, year, state) {
  own <- 100 * rows[rows$time == year & rows$state == state, c("mean", "lower", "upper")]
  sprintf("%.1f (%.1f to %.1f)", own$mean, own$lower, own$upper)
}

cat("| Year | State | msm | Sojourn | Its sampler |\n|---|---|---|---|---|\n")
for (i in seq_along(years)) {
  for (state in 1:4) {
    cat(sprintf("| %d | %d | %.1f | %s | %s |\n", years[i], state, markov[i + 1, state], band(smooth, years[i], state), band(sampled, years[i], state)))
  }
}
gaps <- 100 * abs(smooth$mean - sampled$mean)
cat(sprintf("The largest gap from the sampler is %.1f points at whole years, and %.1f at any step.\n", max(gaps[smooth$time %% 1 == 0]), max(gaps)))

effects <- sojourn("show", "--covariates sex,dage --table effects")
ratios <- hazard.msm(fit(~ sex + dage))
for (name in names(ratios)) {
  errors <- log(ratios[[name]][, "U"] / ratios[[name]][, "L"]) / (2 * qnorm(0.975))
  gaps <- abs(effects$mean[effects$covariate == name] - log(ratios[[name]][, "HR"])) / errors
  cat(sprintf("The effects of %s lie within %.2f of msm's standard errors.\n", name, max(gaps)))
}
