#!/usr/bin/env bash
# Regenerates the figures of reports/: all of them, or those of some benchmarks.
#
# usage: scripts/reports.sh [NAME...]        such as: scripts/reports.sh tables analysis
#
# The data is in $ENRICH_DATA, or where `scripts/download.py --benchmarks` puts it. What lacks its
# data or its peer is skipped. reports/README.md has the names, the times and the peers.
set -euo pipefail
cd "$(dirname "$0")/.."

names=("$@")
if [ $# -eq 0 ]; then
    for script in scripts/benchmark_*.py; do
        name=${script#scripts/benchmark_}
        names+=("${name%.py}")
    done
fi
for name in "${names[@]}"; do
    if [ ! -f "scripts/benchmark_$name.py" ]; then
        echo "error: there is no benchmark $name; reports/README.md lists them" >&2
        exit 2
    fi
done

if python3 -m venv target/venv; then
    source target/venv/bin/activate
    for peer in gensim scikit-learn python-crfsuite ufal.udpipe; do
        pip install --quiet "$peer" || echo "warning: cannot install $peer" >&2
    done
else
    echo "warning: cannot make target/venv, so only the peers that python3 has will run" >&2
fi

ENRICH_SUMMARY=$(mktemp)
export ENRICH_SUMMARY
trap 'rm -f "$ENRICH_SUMMARY"' EXIT
status=0
attempt() {
    if ! python3 "scripts/$1"; then
        echo "$1: FAILED; its error is above" >>"$ENRICH_SUMMARY"
        status=1
    fi
}

attempt prepare_data.py
for name in "${names[@]}"; do
    attempt "benchmark_$name.py"
done
printf '\nSummary\n'
cat "$ENRICH_SUMMARY"
exit "$status"
