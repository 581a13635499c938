# Source this from bash. It builds compc and installs Storm and the Python linters, all under
# .tools, and puts them first on PATH. It sets BENCH to this folder.
BENCH=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
venv=${TOOLS:-$(cd "$BENCH/../../.." && pwd)/.tools}/bench

if ! cmp -s "$BENCH/requirements.txt" "$venv/requirements.txt"; then
  python3 -m venv --clear "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$BENCH/requirements.txt" >&2
  cp "$BENCH/requirements.txt" "$venv/"
fi
go build -C "$BENCH/.." -o "$venv/bin/compc" .
export PATH="$venv/bin:$PATH"
