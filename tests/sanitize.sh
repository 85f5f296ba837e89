#!/usr/bin/env bash
# tests/sanitize.sh address|thread   builds the suite into build-address/ or build-thread/, and runs
# it under AddressSanitizer with UndefinedBehaviorSanitizer, or under ThreadSanitizer.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
cd "$root"
# shellcheck source=requirements/install.sh
source requirements/install.sh

case $* in
  address) sanitizers=address,undefined runtime=libasan.so ;;
  thread) sanitizers=thread runtime=libtsan.so ;;
  *) fail "give address or thread" ;;
esac
build=$root/build-$1

install_packages build python package test
install_python test
install_python peers --no-deps
cmake -S . -B "$build" -G Ninja --log-level=NOTICE -DTHRONG_CUDA=OFF \
  -DTHRONG_SANITIZE="$sanitizers" -DCMAKE_CXX_FLAGS_RELEASE="-O1 -g1"
cmake --build "$build"

# Once Mesa's driver is unloaded, what its globals held would count as leaked.
c++ -shared -fPIC -o "$build/stay_loaded.so" -x c - <<<'int dlclose(void* library) { return 0; }'
export LD_PRELOAD=$build/stay_loaded.so ASAN_OPTIONS=verify_asan_link_order=0
# Fontconfig stores offsets in place of pointers, so its tables look leaked too.
echo leak:libfontconfig >"$build/not_leaks"
export LSAN_OPTIONS=suppressions=$build/not_leaks:print_suppressions=0
# Mesa's driver is not instrumented, so ThreadSanitizer cannot see how its threads keep in step.
printf '%s\n' {race,mutex}:swrast_dri.so >"$build/not_races"
export TSAN_OPTIONS=suppressions=$build/not_races
export THRONG_BUILD_DIR=$build THRONG_PATIENCE=1800
export UBSAN_OPTIONS=print_stacktrace=1
status=0
ctest --test-dir "$build" --parallel "$(nproc)" --timeout 7200 --output-on-failure || status=1
"$venv/bin/python" -m pytest tests/cli || status=1
# Python itself is not instrumented, and leaks at its exit.
LD_PRELOAD="$(c++ -print-file-name=$runtime) $(c++ -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS=detect_leaks=0 "$venv/bin/python" -m pytest tests/python || status=1
exit "$status"
