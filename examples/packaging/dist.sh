#!/bin/sh
# Writes DIRECTORY/NAME.tar.gz, which holds the sources as they now stand under NAME/.
# Usage: dist.sh DIRECTORY NAME
set -eu
mkdir -p "$1"
directory=$(cd "$1" && pwd) name=$2
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$(dirname "$0")/../.."

# In a checkout, the files that git tracks. In an unpacked archive, all but what builds leave.
if [ -e .git ]; then
    git ls-files -z
else
    find . \( -name build -o -name __pycache__ -o -name .mypy_cache \) -prune -o -type f -print0
fi >"$stage/files"

mkdir "$stage/$name"
tar -cf "$stage/sources.tar" --null -T "$stage/files"
tar -xf "$stage/sources.tar" -C "$stage/$name"
tar -czf "$stage/archive" -C "$stage" "$name"
mv "$stage/archive" "$directory/$name.tar.gz"
echo "$directory/$name.tar.gz"
