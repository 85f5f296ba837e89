#!/usr/bin/env bash
# What a build by pip needs. pip hides a prompt for a password, so only root installs anything.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=requirements/install.sh
source "$root/requirements/install.sh"
THRONG_NO_SUDO=1 install_packages build python
