# shellcheck shell=bash
# What the editors' checks share. Source it from the top of the repository.

export TOOLS=${TOOLS:-$PWD/.tools}
export PATH="$TOOLS/bin:$PATH"

# Puts this checkout's compc on PATH.
build_compc() {
  go build -o "$TOOLS/bin/" ./cmd/compc
}

# Installs the Debian packages that are missing, or names them where it cannot.
need_packages() {
  local package missing=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian: assuming that these are installed: $*" >&2
    return
  fi
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    echo "First run: sudo apt-get install ${missing[*]}" >&2
    return 1
  fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}"
}

# Installs the VS Code extension's dependencies, unless they are those of its lock file.
need_node_modules() {
  local lock=editors/vscode/package-lock.json installed=editors/vscode/node_modules/.installed-lock
  command -v npm >/dev/null || {
    echo "Install Node.js 20.19 or later, with npm." >&2
    return 1
  }
  cmp -s "$lock" "$installed" && return
  (cd editors/vscode && npm ci)
  cp "$lock" "$installed"
}
