# Sets Sojourn's fit to interval-censored rows beside Turnbull's estimate from the survival package, on simulated subjects.
# Usage: Rscript validation/turnbull.R [the sojourn command]
library(survival)
command <- c(commandArgs(TRUE), "sojourn")[1]
set.seed(1)
subjects <- 1000
times <- seq(5, 50, 5)
lengths <- list(
  Weibull = rweibull(subjects, 1.5, 25),
  `Two-humped` = rlnorm(subjects, log(sample(c(10, 35), subjects, TRUE)), 0.25)
)

# Each subject is inspected every 4 to 12 whole units, up to about 60. With more distinct times, survfit takes minutes.
interval <- function(length) {
  visits <- cumsum(sample(4:12, 15, TRUE))
  visits <- visits[visits < 60]
  c(left = max(0, visits[visits < length]), right = visits[visits >= length][1])
}

cat("| Lengths | Largest gap, in points | Times at which the band holds Turnbull's estimate |\n|---|---|---|\n")
for (name in names(lengths)) {
  rows <- as.data.frame(t(sapply(lengths[[name]], interval)))
  path <- tempfile(fileext = ".csv")
  write.csv(rows, path, row.names = FALSE)
  turnbull <- 1 - summary(survfit(Surv(left, right, type = "interval2") ~ 1, data = rows), times = times, extend = TRUE)$surv
  question <- c("reach", path, "--interval left:right --to event --format csv --at", paste(times, collapse = ","))
  own <- read.csv(text = system2(command, question, stdout = TRUE))
  held <- sum(own$lower <= turnbull & turnbull <= own$upper)
  cat(sprintf("| %s | %.1f | %d of %d |\n", name, 100 * max(abs(own$mean - turnbull)), held, length(times)))
}
