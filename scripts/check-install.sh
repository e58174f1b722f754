#!/usr/bin/env bash
# Packages what git holds, installs that, and runs its demo from an empty folder.
# So a file that either git or the package lacks fails here.
set -euo pipefail
cd "$(dirname "$0")/.."
project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

git clone --quiet . "$scratch/clone"
cd "$scratch"
cargo package --manifest-path clone/Cargo.toml --target-dir packed --locked --no-verify --quiet
tar -xzf packed/package/enrich-*.crate
# Sharing the tests' profile and folder spares compiling the dependencies again.
cargo install --quiet --locked --debug --config profile.dev.package.enrich.opt-level=0 \
    --target-dir "$project/target" --root installed --path enrich-*/
installed/bin/enrich demo
test -s enrich-demo/report.html
