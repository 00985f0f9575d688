# Only reads, orders and counts an event log, with data.table on every core.
library(data.table)
setDTthreads(0)
events <- fread(commandArgs(TRUE)[1])
setorder(events, id, time)
events[, `:=`(same = shift(id, -1) == id, steps = shift(time, -1) - time, following = shift(state, -1))]
cat(nrow(events[same == TRUE, .N, by = .(state, steps, following)]), "\n")
