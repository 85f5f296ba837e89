# shellcheck shell=bash
# Installs what the lists in this folder name. For ./throng and .ci/run, which set $root.
# Everything here talks on standard error, and says nothing when there is nothing to do.

: "${root:?}"
venv=$root/build/venv

say() { echo "throng: $*" >&2; }

fail() {
  say "$@"
  exit 1
}

# packages_for PURPOSE: its names in apt.txt, one a line.
packages_for() { awk -v purpose="$1" '$1 == purpose { print $2 }' "$root/requirements/apt.txt"; }

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# install_packages PURPOSE...: without apt nothing can be checked, and CMake names what is missing.
install_packages() {
  has_apt || return 0
  local purpose wanted=() missing=() as_root=()
  for purpose; do mapfile -t -O "${#wanted[@]}" wanted < <(packages_for "$purpose"); done
  mapfile -t missing < <(printf '%s\n' "${wanted[@]}" | grep -vxFf <(
    dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null |
      sed -n 's/^installed //p'
  ))
  ((${#missing[@]})) || return 0

  local advice="install these packages as root, then try again: ${missing[*]}"
  if (($(id -u) != 0)); then
    [[ -z ${THRONG_NO_SUDO:-} ]] || fail "$advice"
    command -v sudo >/dev/null || fail "there is no sudo here; $advice"
    as_root=(sudo)
  fi
  say "installing with ${as_root[*]/%/ }apt-get: ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  # One unreachable source fails the update, though the others may have all that is needed.
  "${apt[@]}" update </dev/null >&2 || say "apt-get update failed; trying the lists at hand"
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2 ||
    fail "apt-get failed; $advice"
}

# install_python PURPOSE [FLAG]...: puts PURPOSE.txt into $venv, which keeps a copy of each list.
install_python() {
  local list=$root/requirements/$1.txt
  if ! "$venv/bin/python" -c 'import pip' 2>/dev/null; then
    python3 -m venv --clear "$venv" >&2 || fail "the tests need Python 3.11 or newer, with venv"
  fi
  cmp -s "$list" "$venv/$1.txt" && return
  say "installing into build/venv: $(xargs <"$list")"
  "$venv/bin/python" -m pip install --quiet --disable-pip-version-check "${@:2}" -r "$list" \
    </dev/null >&2 ||
    fail "pip failed; the pinned versions need Python 3.11 or newer"
  cp "$list" "$venv/$1.txt"
}

# install_conda PURPOSE: puts PURPOSE.txt into build/PURPOSE, or returns 1 if it cannot be had.
install_conda() {
  local list=$root/requirements/$1.txt prefix=$root/build/$1
  cmp -s "$list" "$prefix/$1.txt" && return
  command -v micromamba >/dev/null || return 1
  say "installing into build/$1: $(grep -v '^#' "$list" | xargs)"
  rm -rf "$prefix"
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge \
    --file "$list" </dev/null >&2 && cp "$list" "$prefix/$1.txt"
}
