# Sets Sojourn beside R's survival package on examples/patients.csv. It fails unless the Kaplan-Meier and Aalen-Johansen
# estimates are equal. Effects are only shown, for their prior shrinks them by design.
# Usage, from the repository's root: Rscript validation/survival.R [the sojourn command]
library(survival)
args <- commandArgs(TRUE)
path <- "examples/patients.csv"
show <- function(...) {
  read.csv(text = system2(if (length(args) > 0) args[1] else "sojourn", c("show", path, "--format csv", ...), stdout = TRUE, stderr = FALSE))
}

# Each row and the next of the same patient make a stay, which is open where the state repeats.
rows <- read.csv(path)
first <- which(head(rows$patient, -1) == tail(rows$patient, -1))
stays <- transform(rows[first, ], days = rows$day[first + 1] - day, to = ifelse(rows$state[first + 1] == state, "open", rows$state[first + 1]))
stays <- subset(stays, days > 0)

vanishing <- tempfile(fileext = ".json")
law <- '{"holding": {"family": "geometric", "p": 0.01}, "precision": 1e-9}'
writeLines(sprintf('{"states": {"ward": %s, "intensive": %s}}', law, law), vanishing)
holding <- show("--table holding --prior", vanishing)
exits <- show("--table exits --exits by-duration --prior", vanishing)
effects <- show("--table effects --covariates age,sex,treatment")

kaplan <- aalen <- shift <- width <- c()
for (from in c("ward", "intensive")) {
  own <- subset(stays, state == from)
  curve <- survfit(Surv(days, to != "open") ~ 1, own)
  kaplan <- c(kaplan, subset(holding, state == from)$survival[curve$time] - curve$surv)
  curves <- survfit(Surv(days, relevel(factor(to), "open")) ~ 1, own)
  for (exit in setdiff(own$to, "open")) {
    aalen <- c(aalen, subset(exits, state == from & next. == exit)$mean[curves$time] - curves$pstate[, curves$states == exit])
    cox <- coxph(Surv(days, to == exit) ~ age + sex + treatment, own)
    ours <- effects[effects$from == from & effects$to == exit, ]
    se <- sqrt(diag(vcov(cox)))
    shift <- c(shift, (ours$mean - coef(cox)) / se)
    width <- c(width, (ours$upper - ours$lower) / (2 * qnorm(0.975) * se))
  }
}

cat(sprintf("Kaplan-Meier: %d values, largest difference %.1e\n", length(kaplan), max(abs(kaplan))))
cat(sprintf("Aalen-Johansen: %d values, largest difference %.1e\n", length(aalen), max(abs(aalen))))
cat(sprintf("Cox: %d effects, at most %.2f standard errors apart, with bands %.2f to %.2f times as wide\n", length(shift), max(abs(shift)), min(width), max(width)))
stopifnot(abs(kaplan) < 1e-8, abs(aalen) < 1e-8)
