# Each open subject's probability of the event by each of the next 14 steps, with a band, from a Cox model.
# Prints the processor seconds of that alone, for the first so many subjects.
library(survival)
args <- commandArgs(TRUE)
stays <- read.csv(args[1])
fit <- coxph(Surv(duration, next. == "gone") ~ x, data = stays)
open <- head(stays[stays$next. == "", ], as.integer(args[2]))
cost <- system.time({
  curves <- survfit(fit, newdata = open, conf.int = 0.95)
  for (i in seq_len(nrow(open))) {
    at <- findInterval(open$duration[i] + 0:14, curves$time)
    risk <- 1 - curves$surv[at, i] / curves$surv[at[1], i]
  }
})
cat(cost[["user.self"]] + cost[["sys.self"]])
