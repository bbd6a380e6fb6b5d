#!/usr/bin/env bash
# Holds the Go API to that of every release.
#
#   scripts/api.sh                          fails if a change is incompatible with a recorded release
#   scripts/api.sh record VERSION [FOLDER]  records the API of the source in FOLDER, by default this checkout; needs zip
#
# The records are apidiff's export data, in .ci/api. With them the comparison needs no git history.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
module=github.com/conecert/conecert
records="$root/.ci/api"

# The format of a record belongs to this version. To change it, record every release again.
apidiff_version=v0.0.0-20261121134650-e1094eeca1b5
apidiff_home="${XDG_CACHE_HOME:-$HOME/.cache}/conecert/apidiff-$apidiff_version"
apidiff="$apidiff_home/apidiff"
if [[ ! -x "$apidiff" ]]; then
  GOBIN="$apidiff_home" go install "golang.org/x/exp/cmd/apidiff@$apidiff_version"
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

record() {
  (cd "${2:-$root}" && "$apidiff" -m -w "$work/api.zip" "$module")
  # Internal packages promise nothing, and would treble the size.
  zip --quiet --delete "$work/api.zip" '*/internal/*'
  mkdir -p "$records"
  mv "$work/api.zip" "$records/$1.zip"
}

compare() {
  local record breaks status=0
  cd "$root"
  for record in "$records"/*.zip; do
    if ! breaks=$("$apidiff" -m -incompatible "$record" "$module" 2>"$work/stderr"); then
      cat "$work/stderr" >&2
      return 1
    fi
    # apidiff exits with 0 whatever it finds.
    if [[ -n "$breaks" ]]; then
      printf 'incompatible with %s:\n%s\n' "$(basename "$record" .zip)" "$breaks"
      status=1
    fi
  done
  return "$status"
}

if [[ $# -eq 0 ]]; then
  compare
elif [[ "$1" == record && ($# -eq 2 || $# -eq 3) ]]; then
  record "${@:2}"
else
  echo "usage: scripts/api.sh [record VERSION [FOLDER]]" >&2
  exit 2
fi
