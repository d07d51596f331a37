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

strict='-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror'
# Where Python.h is, for the package's native half.
python_h() { /usr/bin/python3 -c 'import sysconfig; print("-isystem", sysconfig.get_path("include"))'; }

# fail WHAT lets the job go on, and fails it at the end.
failures=
fail() { failures="$failures $1;"; }
trap '[ -z "$failures" ] || { echo "FAIL$failures" && exit 1; }' EXIT

# A run must end within 15 minutes on two slow cores, so some checks wait for FULL=1.
# full WHAT says whether to do that; spare TEST... prints the tests to leave out. Both tell of a skip.
full() { [ -n "${FULL:-}" ] || { echo "skip, without FULL=1: $*" >&2 && false; }; }
spare() { full "$@" || echo "$*"; }

# suite NAME MAKE_ARGUMENT... builds the tests in a folder of their own and runs them.
suite() {
    name=$1
    shift
    echo "-- $name"
    make -s -j"${JOBS:-2}" -C tests BUILD="$out/$name" "$@" || fail "$name"
}

# The tests of each subject that stay short under an emulator or without optimisation.
brief='test_bad_input test_clustering test_edges test_kernels test_metrics test_random_spectra'

# The project's files that match the given patterns.
files() {
    git ls-files --cached --others --exclude-standard "$@" | while read -r file; do
        [ ! -e "$file" ] || echo "$file"
    done
}
