#!/usr/bin/env bash
# Shows that sql/counts.sql gives Sojourn's own counts on PostgreSQL and on DuckDB, and that a Parquet file written by
# DuckDB reads as its CSV does. Run as root on Debian; it installs PostgreSQL if need be and starts it on loopback.
set -euo pipefail
cd "$(dirname "$0")/.."
ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 || { apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq postgresql; }
bin=$(ls -d /usr/lib/postgresql/*/bin | tail -n 1)
port=54329
work=$(mktemp -d)
chmod 777 "$work"
server() { (cd "$work" && runuser -u postgres -- "$bin/$1" -D "$work/db" "${@:2}" >/dev/null); }
trap 'server pg_ctl -m immediate stop || true; rm -rf "$work"' EXIT

dotnet build src/Sojourn.Cli -v q >/dev/null
dotnet build validation/DuckDbCounts -v q >/dev/null
sojourn() { dotnet artifacts/bin/Sojourn.Cli/debug/Sojourn.Cli.dll "$@" 2>/dev/null; }
server initdb -A trust
server pg_ctl -w -l "$work/log" -o "-c listen_addresses=127.0.0.1 -p $port -k $work" start

# Interleaved subjects with repeated states, ties, half steps and missing states.
awk 'BEGIN { srand(1); print "id,event_time,state,seq"; split("up,up,worn,worn,down,down,idle,", states, ",")
  for (row = 1; row <= 200000; row++) { id = int(rand() * 5000); clock[id] += int(rand() * rand() * 40) / 4
    print "m" id "," clock[id] "," states[1 + int(rand() * 8)] "," row } }' >"$work/events.csv"

same() {
  diff <(sort "$work/sojourn.csv") <(sort "$1") >/dev/null || { echo "$2: the counts differ"; exit 1; }
  echo "$2: the same $(($(wc -l <"$1") - 1)) rows of counts"
}

for step in 1 0.5; do
  query=$(sed "s/SELECT 1.0 AS step_length/SELECT $step AS step_length/" sql/counts.sql)
  sojourn show "$work/events.csv" --step "$step" --table counts --format csv >"$work/sojourn.csv"
  table="CREATE TABLE events (id TEXT, event_time DOUBLE PRECISION, state TEXT, seq INTEGER);"

  psql() { "$bin/psql" -h 127.0.0.1 -p $port -U postgres -q -v ON_ERROR_STOP=1 "$@"; }
  psql -c "SET client_min_messages = warning; DROP TABLE IF EXISTS events; $table" -c "\\copy events FROM '$work/events.csv' CSV HEADER"
  psql --csv -c "$query" >"$work/postgres.csv"
  same "$work/postgres.csv" "PostgreSQL $(psql -At -c 'SHOW server_version' | cut -d' ' -f1), step $step"

  duck=$(printf '%s\n' "$table COPY events FROM '$work/events.csv' (HEADER); COPY events TO '$work/events.parquet';" \
    "COPY ($query) TO '$work/duck.csv' (HEADER);" | dotnet artifacts/bin/DuckDbCounts/debug/DuckDbCounts.dll)
  same "$work/duck.csv" "$duck, step $step"

  sojourn show "$work/duck.csv" --step "$step" --table counts --format csv >"$work/again.csv"
  same "$work/again.csv" "The query's result read back by Sojourn"
  sojourn show "$work/events.parquet" --step "$step" --table counts --format csv >"$work/parquet.csv"
  same "$work/parquet.csv" "The events as DuckDB's Parquet"
done

# Integer times with an integer step, and a row with no time for every tenth subject, which the query must leave out.
awk -F, -v OFS=, 'NR > 1 { $2 = $2 * 4 } { print }' "$work/events.csv" >"$work/whole.csv"
awk 'BEGIN { for (id = 0; id < 5000; id += 10) print "m" id ",,idle,0" }' | cat "$work/whole.csv" - >"$work/untimed.csv"
sojourn show "$work/whole.csv" --step 7 --table counts --format csv >"$work/sojourn.csv"
query=$(sed "s/SELECT 1.0 AS step_length/SELECT 7 AS step_length/" sql/counts.sql)
table="CREATE TABLE events (id TEXT, event_time INTEGER, state TEXT, seq INTEGER);"

psql -c "DROP TABLE events; $table" -c "\\copy events FROM '$work/untimed.csv' CSV HEADER"
psql --csv -c "$query" >"$work/postgres.csv"
same "$work/postgres.csv" "PostgreSQL, integer times and step, some NULL"

printf '%s\n' "$table COPY events FROM '$work/untimed.csv' (HEADER);" "COPY ($query) TO '$work/duck.csv' (HEADER);" |
  dotnet artifacts/bin/DuckDbCounts/debug/DuckDbCounts.dll >/dev/null
same "$work/duck.csv" "DuckDB, integer times and step, some NULL"
