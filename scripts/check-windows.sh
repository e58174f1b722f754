#!/usr/bin/env bash
# Builds enrich for Windows on Linux, and runs its main commands under Wine. It is not part of CI.
#
# It needs Debian's gcc-mingw-w64-x86-64, wine and curl, and either rustup's target
# x86_64-pc-windows-gnu or micromamba, with which it gets a Rust that has the library's source.
set -euo pipefail
cd "$(dirname "$0")/.."
target=x86_64-pc-windows-gnu
work=$PWD/target/windows
mkdir -p "$work"

for tool in x86_64-w64-mingw32-gcc wine curl; do
    if ! command -v $tool >/dev/null; then
        echo "error: $tool is missing; apt-get install gcc-mingw-w64-x86-64 wine curl" >&2
        exit 1
    fi
done

build=(cargo build --locked --target "$target" --target-dir "$work" --config profile.dev.opt-level=0)
if [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ]; then
    "${build[@]}"
else
    [ -d "$work/rust" ] || micromamba create --yes --quiet --prefix "$work/rust" -c conda-forge rust=1.96 rust-src=1.96
    PATH=$work/rust/bin:$PATH RUSTC_BOOTSTRAP=1 CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=cc "${build[@]}" -Zbuild-std
fi

scratch=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml="
trap 'wineserver --kill || true; rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$work/$target/debug/enrich.exe" .

# Rust's standard library takes its randomness from a DLL that Wine 8 lacks.
x86_64-w64-mingw32-gcc -shared -o bcryptprimitives.dll -x c - -ladvapi32 <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG)count);
}
C
# Runs a command while it holds a file open as Excel does: others may read it, and no more.
x86_64-w64-mingw32-gcc -o holding.exe -x c - <<'C'
#include <stdlib.h>
#include <windows.h>
int main(int count, char **words) {
    HANDLE file = CreateFileA(words[1], GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    return file == INVALID_HANDLE_VALUE ? 99 : system(words[2]);
}
C

export ENRICH_KEY=$RANDOM$RANDOM$RANDOM
enrich() { wine enrich.exe "$@"; }
ask() { curl --silent --show-error --fail --noproxy '*' --oauth2-bearer "$ENRICH_KEY" "$@"; }

enrich demo --out "démo"
enrich load "démo" --db lexicon.db
enrich run --lexicon lexicon.db --corpus 'démo\sample\corpus\c*' --kinds valency --out out | grep "in 2 texts"
enrich run --lexicon lexicon.db --corpus 'démo\sample\corpus' --kinds form --out out

cp out/run.json before.json
held=$(wine holding.exe 'out\propositions.xlsx' 'enrich.exe demo --out out' 2>&1 || true)
grep "such as Excel" <<<"$held"
cmp out/run.json before.json

enrich serve --db lexicon.db --listen 127.0.0.1:0 >serve.log &
for _ in $(seq 100); do
    address=$(grep --only-matching 'http://[0-9.:]*' serve.log) && break
    sleep 0.2
done
IFS=$'\t' read -r id _ < <(sed -n 2p "démo/propositions.tsv")
ask "$address/api/propositions/$id/decision" --data '{"verdict": "accept"}' >/dev/null
enrich backup --db lexicon.db --out copy.db
enrich export --db copy.db --out export.tsv
grep --count "review by anonymous of $id" export.tsv

printf 'lemma\tupos\nestre\tAUX\n' >auxiliary.tsv
enrich convert auxiliary.tsv --to alexina --out alexina
enrich compile alexina --out compiled

if find . -name '*.partial' -o -name '*.lock' | grep .; then
    echo "error: these files were left behind" >&2
    exit 1
fi
echo "Everything passed under $(wine --version)."
