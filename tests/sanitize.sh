#!/usr/bin/env bash
# tests/sanitize.sh address|thread   builds the suite into build-address/ or build-thread/, and runs
# it under AddressSanitizer with UndefinedBehaviorSanitizer, or under ThreadSanitizer.
# tests/sanitize.sh short            runs only the short runs of the engine under the first two.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
cd "$root"
# shellcheck source=requirements/install.sh
source requirements/install.sh

case $* in
  # GCC's "undefined" leaves out casts of floats, in which a GPU and a CPU differ.
  address | short) sanitizers=address,undefined,float-cast-overflow runtime=libasan.so ;;
  thread) sanitizers=thread runtime=libtsan.so ;;
  *) fail "give address, thread or short" ;;
esac
build=$root/build-$1

configure() {
  cmake -S . -B "$build" -G Ninja --log-level=NOTICE -DTHRONG_CUDA=OFF \
    -DTHRONG_SANITIZE="$sanitizers" "$@"
}
export UBSAN_OPTIONS=print_stacktrace=1

install_packages build python package test

if [[ $1 == short ]]; then
  # The other targets have the flags of .ci/run, so their objects come from the compiler cache.
  targets=(throng_{base,cpu,cpu_scalar,cuda_emulated,standin,models,world,nav,bake,engine,api})
  configure -DTHRONG_WERROR=ON -DTHRONG_SANITIZE_TARGETS="$(IFS=';' && echo "${targets[*]}")"
  cmake --build "$build" --target short_run_tests
  exec ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error \
    -R ShortRuns
fi

install_python test
install_python peers --no-deps
configure -DCMAKE_CXX_FLAGS_RELEASE="-O1 -g1"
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
status=0
ctest --test-dir "$build" --parallel "$(nproc)" --timeout 7200 --output-on-failure || status=1
"$venv/bin/python" -m pytest tests/cli || status=1
# Python itself is not instrumented, and leaks at its exit.
LD_PRELOAD="$(c++ -print-file-name=$runtime) $(c++ -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS=detect_leaks=0 "$venv/bin/python" -m pytest tests/python || status=1
exit "$status"
