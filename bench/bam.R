# For each move of a dated log, an additive model of the daily hazard with terms like those of --context auto.
library(data.table)
library(mgcv)
log <- fread(commandArgs(TRUE)[1])
log[, `:=`(day = as.integer(time), exit = shift(state, type = "lead"), previous = shift(state, fill = "none")), by = id]
log[, `:=`(length = shift(day, type = "lead") - day, born = first(day)), by = id]
stays <- log[!is.na(exit)]

# One row for each day at risk.
days <- stays[rep(seq_len(.N), length)]
days[, age := sequence(stays$length)]
days[, `:=`(date = day + age, clock = day + age - born, weekday = factor((day + age) %% 7), previous = factor(previous))]
for (own in split(days, days$state)) {
  for (move in unique(own$exit)) {
    own[, left := exit == move & age == length]
    terms <- left ~ s(log(age), k = 8) + s(log(clock), k = 8) + s(weekday, bs = "re") + s(previous, bs = "re") +
      s(date) + s(x1, k = 7) + s(x2, k = 7)
    print(sum(bam(terms, binomial("cloglog"), own, discrete = TRUE)$edf))
  }
}
