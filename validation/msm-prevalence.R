# Sets Sojourn's prevalence beside that of msm and the observed, on the heart transplant visits (msm's cav).
# Usage: Rscript validation/msm-prevalence.R transplant-panel.csv [the sojourn command]
library(msm)
args <- commandArgs(TRUE)
visits <- read.csv(args[1])
years <- c(2, 4, 6, 8, 10)

rates <- rbind(c(0, 0.1, 0, 0.1), c(0.1, 0, 0.1, 0.1), c(0, 0.1, 0, 0.1), 0)
markov <- msm(state ~ years, subject = PTNUM, data = visits, qmatrix = rates, deathexact = 4, control = list(fnscale = 4000))
prevalence <- prevalence.msm(markov, times = c(0, years))

forecast <- read.csv(text = system2(
  if (length(args) > 1) args[2] else "sojourn",
  c("forecast", shQuote(args[1]), "--panel --exact 4 --allow 1:2,2:1,2:3,3:2,1:4,2:4,3:4 --sweeps 4500 --horizon 10 --format csv"),
  stdout = TRUE
))

cat("| Year | State | Observed | msm | Sojourn |\n|---|---|---|---|---|\n")
for (i in seq_along(years)) {
  for (state in 1:4) {
    own <- 100 * forecast[forecast$time == years[i] & forecast$state == state, c("mean", "lower", "upper")]
    cat(sprintf(
      "| %d | %d | %.1f | %.1f | %.1f (%.1f to %.1f) |\n", years[i], state,
      prevalence[["Observed percentages"]][i + 1, state], prevalence[["Expected percentages"]][i + 1, state], own$mean, own$lower, own$upper
    ))
  }
}
