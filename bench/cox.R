# A Cox regression for each move of a file in the stays layout.
library(survival)
stays <- data.table::fread(commandArgs(TRUE)[1])
for (own in split(stays, stays$state)) {
  for (exit in setdiff(own[["next"]], "")) {
    print(coef(coxph(Surv(duration, own[["next"]] == exit) ~ x1 + x2 + x3 + x4 + x5, data = own)))
  }
}
