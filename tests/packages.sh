#!/usr/bin/env bash
# Installs Throng in each way that docs/install.md gives, from a clone of the last commit. Then it
# deletes that clone with its build folders, and has each installation run and render a scene.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
git clone --quiet "$root" clone
# With the flags of the main build, nearly every object comes from the compiler cache.
export CXX=${CXX:-c++}
export THRONG_WERROR=${THRONG_WERROR:-OFF}
export SKBUILD_CMAKE_DEFINE="THRONG_TESTS=OFF;THRONG_WERROR=$THRONG_WERROR"

clone/throng deb >/dev/null 2>log || { cat log; exit 1; }
cp clone/build/throng_*.deb .
cmake --install clone/build --prefix prefix >/dev/null
for way in wheel git; do python3 -m venv "$way"; done
wheel/bin/pip wheel --quiet --no-deps ./clone
wheel/bin/pip install --quiet ./throngsim-*.whl
git/bin/pip install --quiet "git+file://$scratch/clone"
rm -rf clone

# Unpacked and not installed, so that the machine stays as it was. apt says if it could be.
apt-get install --simulate --quiet ./throng_*.deb >/dev/null
dpkg-deb --extract throng_*.deb deb
examples=deb/usr/share/throng/examples

# No link between the installed pages leads to a file that was left behind.
grep -roP --include='*.md' '\]\(\K[\w./-]+\.(md|jpg|png)(?=[)#])' deb/usr/share/doc/throng |
  while IFS=: read -r page link; do
    [[ -e $(dirname "$page")/$link ]] || { echo "$page links to $link, which is not installed"; exit 1; }
  done

# render COMMAND: of the cache that an example has just left, and of a scene.
render() {
  "$1" render hall.throng --frames 100 --size 320x180 -o cache.png
  "$1" render deb/usr/share/throng/scenes/march.toml --frames 9 --size 320x180 -o scene.png
  file cache.png scene.png | grep -c 'PNG image data, 320 x 180' | grep -qx 2
  rm hall.throng cache.png scene.png
}

for prefix in prefix deb/usr; do
  cmake -S "$examples/cpp" -B embed --fresh --log-level=ERROR -DCMAKE_PREFIX_PATH="$scratch/$prefix"
  cmake --build embed --clean-first >/dev/null
  embed/embed | grep '^61 have left'
  render "$prefix/bin/throng"
done
for way in wheel git; do
  "$way/bin/python" "$examples/embed.py" | grep '^61 have left'
  render "$way/bin/throng"
done
echo "all four installations work"
