# Prints the processor seconds that survfit takes for the first so many open subjects, each with its own covariate.
# Usage: Rscript survfit.R STAYS SUBJECTS single|multistate
# The single-event form has bands, but only for survival from a stay's start. The multi-state form has none.
library(survival)
args <- commandArgs(TRUE)
stays <- read.csv(args[1])
stays$event <- stays$next. == "gone"
if (args[3] == "multistate") {
  # That form fails with a single transition, so the events are shared between two causes.
  stays$event <- factor(stays$event * (1 + stays$id %% 2))
}
fit <- coxph(Surv(duration, event) ~ x, data = stays, id = id, robust = FALSE)
open <- head(stays[stays$next. == "", ], as.integer(args[2]))
cost <- system.time(survfit(fit, newdata = open["x"]))
cat(cost[["user.self"]] + cost[["sys.self"]])
