#!/bin/sh
# Uses the source archive as its users would, outside the checkout. `make -C examples install-check`
# runs it. Needs cmake, pkg-config and git. Usage: run.sh ARCHIVE VERSION
# shellcheck disable=SC2317 # the checks are called by name
set -u
version=$2
work=$(mktemp -d) || exit 1
trap 'rm -rf "$work"' EXIT
source=$work/fairsmw-$version
prefix="$work/R&D's tools" # the space, the ampersand and the apostrophe need quoting
stage=$work/stage
CC=${CC:-cc}
unset MAKEFLAGS MFLAGS MAKELEVEL BUILD DESTDIR GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE

cp -R "$(dirname "$0")" "$work/user" && tar -xzf "$1" -C "$work" && cd "$work" || exit 1

files_in() { (cd "$1" && find . -type f | LC_ALL=C sort); }
refused() { if "$@"; then return 1; fi; }
consumer_works() { [ "$("$1/consumer")" = "$version" ]; }

cmake_consumer_works() {
    cmake -S user -B "$@"
    cmake --build "$1"
    consumer_works "$1"
}

archive_holds_only_sources() {
    refused test -e "$source/.git"
    [ -z "$(find "$source" -name build -o -name '*.o')" ]
    grep -q 'MIT' "$source/LICENSE"
}

fetch_content_from_a_git_url() {
    cp -R "$source" repository
    git -C repository init -q
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@example.invalid \
        -c commit.gpgsign=false commit -q -m Release
    cmake_consumer_works fetched -Durl="file://$work/repository" \
        -Dtag="$(git -C repository rev-parse HEAD)"
}

copied_header_alone() {
    mkdir alone
    cp "$source/fairsmw.h" user/consumer.c alone
    (cd alone && $CC -I. -o consumer consumer.c -lm)
    consumer_works alone
}

install_keeps_to_destdir() {
    make -C "$source/examples" install PREFIX="$prefix" DESTDIR="$stage"
    refused test -e "$prefix"
    refused grep -r -F "$stage" "$stage"
    files_in "$stage$prefix" >installed.txt
    printf './%s\n' bin/fairsmw include/fairsmw.h lib/cmake/fairsmw/fairsmw-config-version.cmake \
        lib/cmake/fairsmw/fairsmw-config.cmake lib/pkgconfig/fairsmw.pc share/man/man1/fairsmw.1 |
        diff - installed.txt
}

relative_prefix_is_refused() {
    make -C "$source/examples" install PREFIX=here 2>&1 | grep 'must be an absolute path'
    refused test -e "$source/examples/here"
}

archive_remakes_itself_after_a_build() {
    make -C "$source/examples" dist
    mkdir again
    tar -xzf "$source/examples/build/fairsmw-$version.tar.gz" -C again
    diff -r -x .git repository "again/fairsmw-$version"
}

# From here on the sources are out of reach.
installed_command() {
    make -C "$source/examples" install PREFIX="$prefix"
    mv "$source" put-away
    "$prefix/bin/fairsmw" --version | grep -F "$version"
    "$prefix/bin/fairsmw" generate edges.csv groups.csv --nodes 200
    "$prefix/bin/fairsmw" cluster edges.csv groups.csv -k 2 -o labels.csv
    [ "$(wc -l <labels.csv)" -eq 201 ]
}

# pkg_config_consumer_works TREE OPTION...
pkg_config_consumer_works() {
    tree=$1
    shift
    export PKG_CONFIG_LIBDIR="$tree/lib/pkgconfig" PKG_CONFIG_PATH=
    [ "$(pkg-config --modversion fairsmw)" = "$version" ]
    mkdir -p configured
    eval "$CC -MD -o configured/consumer user/consumer.c $(pkg-config "$@" --cflags --libs fairsmw)"
    sed 's/\\//g' <configured/consumer.d | grep -F "$tree/include/fairsmw.h"
    consumer_works configured
}

installed_pkg_config() { pkg_config_consumer_works "$prefix"; }

installed_cmake_package() { cmake_consumer_works found -DCMAKE_PREFIX_PATH="$prefix"; }

cmake_package_can_be_moved() {
    mv "$stage$prefix" moved
    cmake_consumer_works found-moved -DCMAKE_PREFIX_PATH="$work/moved"
    grep -r -F "$work/moved/include" found-moved/CMakeFiles/consumer.dir
}

pkg_config_file_can_be_moved() {
    cp -R moved "moved again"
    pkg_config_consumer_works "$work/moved again" --define-prefix
    pkg_config_consumer_works "$work/moved" --define-variable=prefix="$work/moved"
}

header_may_lie_outside_the_prefix() {
    make -C put-away/examples install PREFIX="$work/in" INCLUDEDIR="$work/include"
    grep -x -F "includedir=$work/include" in/lib/pkgconfig/fairsmw.pc
    cmake_consumer_works found-outside -DCMAKE_PREFIX_PATH="$work/in"
}

# First as where /lib is a link to usr/lib; then with the tree's own lib on another disk.
cmake_package_is_found_through_links() {
    mkdir root disk
    cp -R moved root/usr
    ln -s usr/lib root/lib
    cmake_consumer_works linked-in -Dfairsmw_DIR="$work/root/lib/cmake/fairsmw"
    grep -r -F "$work/root/usr/include" linked-in/CMakeFiles/consumer.dir
    mv root/usr/lib disk
    ln -s "$work/disk/lib" root/usr/lib
    cmake_consumer_works linked-out -DCMAKE_PREFIX_PATH="$work/root/usr"
    rm root/usr/include/fairsmw.h
    cmake -S user -B linked-out 2>&1 | grep 'fairsmw.h is not in'
}

cmake_package_judges_versions() {
    major=${version%%.*}
    for served in "$major" "$version;EXACT" "0.1...$version" "$major...<$((major + 1))"; do
        cmake -S user -B found -Dversion="$served"
    done
    for unserved in "$((major - 1))" "$major.999" "$((major + 1))" "0.1...<$version"; do
        cmake -S user -B found -Dversion="$unserved" -DCMAKE_PREFIX_PATH="$prefix" 2>&1 |
            grep 'considered but not accepted'
    done
}

uninstall_removes_its_own_files_only() {
    touch "$prefix/include/other.h"
    make -C put-away/examples uninstall PREFIX="$prefix"
    [ "$(files_in "$prefix")" = ./include/other.h ]
}

passed=0 failed=0
for check in archive_holds_only_sources fetch_content_from_a_git_url copied_header_alone \
    install_keeps_to_destdir relative_prefix_is_refused archive_remakes_itself_after_a_build \
    installed_command installed_pkg_config installed_cmake_package cmake_package_can_be_moved \
    pkg_config_file_can_be_moved header_may_lie_outside_the_prefix \
    cmake_package_is_found_through_links cmake_package_judges_versions \
    uninstall_removes_its_own_files_only; do
    (set -ex && "$check") >log 2>&1
    # shellcheck disable=SC2181 # inside an `if`, set -e would have no effect
    if [ $? -eq 0 ]; then
        passed=$((passed + 1))
        echo "ok $check"
    else
        failed=$((failed + 1))
        tail -n 30 log
        echo "FAIL $check"
    fi
done
echo "$passed passed, $failed failed, 0 skipped"
[ "$failed" -eq 0 ]
