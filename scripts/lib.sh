# shellcheck shell=bash
# What the scripts share. Use it as:
#
#   source "$(dirname "$0")/lib.sh"
#   use_env test
#
# Sourcing moves to the repository's root; the folder that the user was in stays in $CALLER_DIR.
# Environments go in .venv/, tools in the user's cache folder, and all progress to stderr.

set -euo pipefail

export CALLER_DIR=${CALLER_DIR:-$PWD}
cd "$(dirname "${BASH_SOURCE[0]}")/.."

TOOLS=${XDG_CACHE_HOME:-$HOME/.cache}/prepaid-energy
DEBIAN_PYTHON=$TOOLS/python/usr/bin/python3.14
PYTHON_WANTED='>=3.14.2,<3.15'
UV_WANTED='uv==0.13.15'

say() { echo "$*" >&2; }

die() {
  say "$*"
  exit 1
}

# with_lock FILE COMMAND...: run the command while nobody else holds FILE. The kernel lets go when
# the holder ends, however it ends. macOS has no flock command, but has Perl.
with_lock() {
  mkdir -p "$(dirname "$1")"
  (
    if command -v flock >/dev/null; then
      flock 9
    else
      perl -e 'open(my $lock, ">&=", 9) or die $!; flock($lock, 2) or die $!'
    fi
    "${@:2}"
  ) 9>"$1" >&2
}

# use_env test|live: bring the environment in line with its lock file, and put it on PATH.
use_env() {
  [[ -f requirements/$1.txt ]] || die "There is no environment called '$1'."
  env_is_current "$1" || with_lock ".venv/$1.lock" sync_env "$1"
  export VIRTUAL_ENV=$PWD/.venv/$1
  export PATH=$VIRTUAL_ENV/bin:$PATH
  # Compiling Home Assistant takes each process seven seconds, so keep the result, but out of the
  # source folders.
  unset PYTHONDONTWRITEBYTECODE
  export PYTHONPYCACHEPREFIX=${PYTHONPYCACHEPREFIX:-$PWD/.venv/bytecode}
}

# An environment holds absolute paths, so it is also stale once the checkout has moved.
env_stamp() { echo "$PWD" && cat "requirements/$1.txt"; }

env_is_current() {
  [[ -x .venv/$1/bin/python ]] && env_stamp "$1" | cmp -s - ".venv/$1/stamp"
}

sync_env() {
  env_is_current "$1" && return # somebody else did it while we waited
  say "Installing the $1 environment in .venv/$1. This happens once."
  use_uv
  use_python
  if [[ ! -x .venv/$1/bin/python || $(head -n 1 ".venv/$1/stamp" 2>/dev/null) != "$PWD" ]]; then
    rm -rf ".venv/$1"
    uv venv --quiet --no-project --python "$PYTHON" ".venv/$1"
  fi
  uv pip sync --quiet --python ".venv/$1/bin/python" "requirements/$1.txt"
  env_stamp "$1" >".venv/$1/stamp"
}

# Put uv on PATH.
use_uv() {
  command -v uv >/dev/null && return
  with_lock "$TOOLS/lock" install_uv
  export PATH=$TOOLS/uv/bin:$PATH
}

install_uv() {
  [[ -x $TOOLS/uv/bin/uv ]] && return
  say "Installing uv in $TOOLS."
  rm -rf "$TOOLS/uv"
  local pip=(python3 -m pip)
  if ! "${pip[@]}" --version >/dev/null 2>&1; then # a bare Debian has none
    unpack_debian_python || die "Install uv (https://docs.astral.sh/uv/), and run this again."
    pip=("$DEBIAN_PYTHON" "$(echo "$TOOLS"/python/usr/share/python-wheels/pip-*.whl)/pip")
  fi
  PIP_ROOT_USER_ACTION=ignore "${pip[@]}" install --quiet --target "$TOOLS/uv" "$UV_WANTED"
}

# Set $PYTHON to a Python that Home Assistant accepts: an installed one, else uv's, else Debian's.
use_python() {
  with_lock "$TOOLS/lock" install_python
  PYTHON=$(find_python)
}

find_python() {
  uv python find --no-project --system "$PYTHON_WANTED" 2>/dev/null ||
    { [[ -e $TOOLS/python/complete ]] && echo "$DEBIAN_PYTHON"; }
}

install_python() {
  find_python >/dev/null && return
  say "Installing Python 3.14."
  UV_HTTP_RETRIES=0 uv python install --quiet --no-bin "$PYTHON_WANTED" 2>/dev/null && return
  unpack_debian_python
}

unpack_debian_python() {
  [[ -e $TOOLS/python/complete ]] && return
  say "Unpacking Debian's Python 3.14 in $TOOLS."
  scripts/unpack-debian-python "$TOOLS/python"
}

# Install the card's npm packages, unless they already match its lock file.
use_card_packages() {
  command -v npm >/dev/null || die "The card needs Node.js 20.19 or later, with npm."
  with_lock .venv/card.lock sync_card_packages
}

sync_card_packages() {
  cmp -s card/package-lock.json card/node_modules/.stamp && return
  npm ci --prefix card --no-audit --no-fund
  cp card/package-lock.json card/node_modules/.stamp
}

# Set $CHROMIUM to a browser for Playwright to drive, unless the user has. Installs one if need be.
use_chromium() {
  if [[ -z ${CHROMIUM:-} ]] && ! CHROMIUM=$(find_chromium); then
    with_lock "$TOOLS/lock" install_chromium
    CHROMIUM=$(find_chromium)
  fi
  export CHROMIUM
}

find_chromium() {
  local name
  for name in chromium google-chrome chromium-browser \
    /Applications/Chromium.app/Contents/MacOS/Chromium \
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'; do
    command -v "$name" && return
  done
  return 1
}

install_chromium() {
  find_chromium >/dev/null && return
  command -v apt-get >/dev/null || die "Install Chromium or Chrome, or set CHROMIUM to its path."
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  if ((EUID != 0)); then
    command -v sudo >/dev/null || die "Run 'apt-get install chromium' as root, then this again."
    as_root=(sudo "${as_root[@]}")
  fi
  say "Installing Chromium with apt."
  "${as_root[@]}" apt-get -qq update
  "${as_root[@]}" apt-get -qq install --yes --no-install-recommends chromium >/dev/null
}
