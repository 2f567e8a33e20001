#!/usr/bin/env bash
# Fails if the module's exported API breaks that of a commit: api-check.sh COMMIT
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
module=$(go list -m)
apidiff=$(go tool -n apidiff)

if ! git cat-file -e "$1^{commit}" 2>/dev/null; then
  echo "the released commit $1 is not in this clone; try git fetch --unshallow" >&2
  exit 2
fi
mkdir "$work/released"
git archive "$1" | tar -x -C "$work/released"
(cd "$work/released" && "$apidiff" -m -w "$work/api" "$module")
"$apidiff" -m -incompatible "$work/api" "$module" 2>&1 | { grep -v '^Ignoring internal package' || true; } >"$work/breaks"
if [[ -s $work/breaks ]]; then
  cat "$work/breaks"
  exit 1
fi
echo "the API of $1 is intact"
