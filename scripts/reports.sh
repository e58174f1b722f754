#!/usr/bin/env bash
# Regenerates the figures of reports/: all of them, in about an hour, or those of some benchmarks.
#
# usage: scripts/reports.sh [NAME...]        such as: scripts/reports.sh tables analysis
#
# The data is looked for in ../shared, or in $ENRICH_SHARED. The peers that are Python packages are
# installed here; foma and HFST are the Debian packages foma and hfst.
set -euo pipefail
cd "$(dirname "$0")/.."

benchmarks=(scripts/benchmark_*.py)
if [ $# -gt 0 ]; then
    benchmarks=("${@/#/scripts/benchmark_}")
    benchmarks=("${benchmarks[@]/%/.py}")
fi
python3 -m venv target/venv
source target/venv/bin/activate
pip install --quiet gensim scikit-learn python-crfsuite ufal.udpipe
for benchmark in "${benchmarks[@]}"; do
    python3 "$benchmark"
done
