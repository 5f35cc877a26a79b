#!/usr/bin/env bash
# Runs MotifLoom's ARM (NEON) code on an x86 Debian, under qemu: the scanning tests, and a search of the GAL genes.
# Needs the package qemu-user, and about a quarter of an hour. Everything that it downloads goes into build/arm.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
work=${1:-$project/build/arm}
root=$work/root

if [ ! -e "$work/ready" ]; then
    mkdir -p "$work"/apt/{lists,archives}/partial "$root"
    touch "$work/apt/status"
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "Dir::State=$work/apt"
        -o "Dir::State::status=$work/apt/status" -o "Dir::Cache=$work/apt" -o Debug::NoLocking=1)
    "${apt[@]}" update
    "${apt[@]}" install --yes --download-only --no-install-recommends python3 libstdc++6
    for package in "$work"/apt/archives/*.deb; do dpkg --extract "$package" "$root"; done
    version=$(readlink "$root/usr/bin/python3")
    python3 -m pip install --quiet --target "$work/libraries" --python-version "${version#python}" \
        --platform manylinux2014_aarch64 --platform manylinux_2_28_aarch64 --only-binary :all: \
        biopython filelock hypothesis numba platformdirs pyfaidx pyjaspar pytest scipy truststore
    touch "$work/ready"
fi

rm -rf "$work/motifloom"
cp -r "$project/src" "$work/motifloom"
cp -r "$project/resources" "$work/motifloom/"
python=(env "PYTHONPATH=$work:$work/libraries" "PYTHONHOME=$root/usr" "NUMBA_CACHE_DIR=$work/kernels"
    qemu-aarch64 -cpu neoverse-n1 -L "$root" "$root/usr/bin/python3")

cd "$project"
"${python[@]}" -m pytest -p no:cacheprovider -v -k 'not fewer_instructions' \
    tests/engine/runtime/test_window_scores.py tests/engine/core/test_scanning.py
printf '%s\n' GAL1 GAL2 GAL3 GAL7 GAL80 GCY1 >"$work/genes.txt"
"${python[@]}" -m motifloom find "$work/genes.txt" --out "$work/results" | tee "$work/summary.txt"
head -1 "$work/summary.txt" | grep -q 'Significant.*like GAL4'
echo "The ARM code passes."
