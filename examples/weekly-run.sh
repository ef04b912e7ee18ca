#!/bin/sh
# Brings the table `pages` in shops.duckdb up to date with the URLs in shops.csv. See docs/ingestion.md.
#
#   sh examples/weekly-run.sh shops.csv
#
# It needs `longline` and `duckdb`, and a server whose destination "lake" is the folder ./lake, or $LAKE.
set -eu
list=${1:?Usage: sh examples/weekly-run.sh LIST.csv}
series=$(basename "$list" .csv)

# Status 3 means that some rows or pages were bad, which a large list always has. They are named on standard error.
mostly() { "$@" || [ $? = 3 ]; }

# A list that cannot be read stops the script here, before the series is touched.
mostly longline batch "$list" --dry-run >/dev/null

# The series takes this run's pages as delivered. If they never reach the table, the next run must give every page.
trap 'longline jobs cancel "${id:-}" 2>/dev/null || true; longline series delete "$series"' EXIT
trap 'exit 1' HUP INT TERM

id=$(mostly longline batch "$list" --name "$series" --only-changed "$series" --destination lake --detach)
mostly longline jobs watch "$id"
# Status 2 means that no page failed or had a temporary error.
if longline jobs retry "$id"; then mostly longline jobs watch "$id"; else [ $? = 2 ]; fi

RUN="${LAKE:-lake}/$id" duckdb -bail "$series.duckdb" -f "$(dirname "$0")/load-run.sql"
trap - EXIT
