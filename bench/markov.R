# The Aalen–Johansen estimate and its variance on the liver data, by etm, which takes no stays of zero length.
library(etm)
rows <- read.csv(commandArgs(TRUE)[1])
followed <- c(rows$id[-1] == rows$id[-nrow(rows)], FALSE)
stays <- data.frame(id = rows$id, from = rows$state, to = c(rows$state[-1], NA), entry = rows$time, exit = c(rows$time[-1], NA))[followed, ]
stays$to[stays$to == stays$from] <- "cens"
stays <- stays[stays$exit > stays$entry, ]
states <- c("normal", "low", "dead")
possible <- matrix(c(FALSE, TRUE, FALSE, TRUE, FALSE, FALSE, TRUE, TRUE, FALSE), 3, dimnames = list(states, states))
fit <- etm(stays, states, possible, "cens", s = 0, t = 3650, covariance = TRUE)
write.csv(data.frame(time = fit$time, dead = trprob(fit, "low dead"), variance = trcov(fit, "low dead")), row.names = FALSE)
