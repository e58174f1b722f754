#!/usr/bin/env bash
# Installs enrich from git and from its package, and runs the demo of each from an empty folder.
set -euo pipefail
cd "$(dirname "$0")/.."
project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cargo package --locked --no-verify --allow-dirty --quiet
tar -xzf "$(ls -t target/package/enrich-*.crate | head -n 1)" -C "$scratch" --strip-components=1

check() {
    # Sharing the tests' profile and folder spares compiling the dependencies again.
    cargo install --quiet --locked --debug --config profile.dev.opt-level=0 \
        --target-dir "$project/target" --root "$scratch/$1" "${@:2}"
    (cd "$scratch/$1" && bin/enrich demo && test -s enrich-demo/report.html)
}
check from-package --path "$scratch"
check from-git --git "file://$project"
