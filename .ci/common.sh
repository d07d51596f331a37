# Read by every job. It moves to the top of the checkout and gives the job its own folder, $out.
# shellcheck shell=sh disable=SC2034
set -eu
job=$(basename "$0")
cd "$(dirname "$0")/.."
out=${BUILD:-$PWD/.ci/build}/$job
unset BUILD
rm -rf "$out"
mkdir -p "$out"

if [ -z "${FAIRSMW_DATA:-}" ] && [ -d ../shared/data ]; then
    FAIRSMW_DATA=$(cd ../shared/data && pwd)
    export FAIRSMW_DATA
fi
