#!/usr/bin/env bash
# Installs what git holds, from a package and from a git URL, and runs the demo of each from an
# empty folder. So a file that either git or the package lacks fails here.
set -euo pipefail
cd "$(dirname "$0")/.."
project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

install_and_try() {
    # Sharing the tests' profile and folder spares compiling the dependencies again.
    cargo install --quiet --locked --debug --config profile.dev.package.enrich.opt-level=0 \
        --target-dir "$project/target" --root installed "$@"
    installed/bin/enrich demo
    test -s enrich-demo/report.html
    rm -r installed enrich-demo
}

git clone --quiet . "$scratch/clone"
cd "$scratch"
cargo package --manifest-path clone/Cargo.toml --target-dir packed --locked --no-verify --quiet
tar -xzf packed/package/enrich-*.crate
install_and_try --path enrich-*/
install_and_try --git "file://$scratch/clone" enrich
