# The Debian packages that kith needs, and how the scripts get them. Sourced, not run.
# shellcheck shell=bash

build_packages=(gcc libc6-dev make cmake pkg-config libncurses-dev libedit-dev libsqlite3-dev
    libjansson-dev libexpat1-dev libarchive-dev zlib1g-dev libutf8proc-dev libigraph-dev
    libpango1.0-dev libxlsxwriter-dev fonts-liberation fonts-dejavu-core fonts-wqy-microhei)
test_packages=(libcmocka-dev tmux sqlite3 python3 python3-networkx python3-igraph
    python3-openpyxl python3-pandas python3-scipy python3-pip python3-setuptools python3-wheel
    poppler-utils ncurses-term zsh man-db)
lint_packages=(clang-format clang-tidy flake8 mypy)
dnf_packages=(gcc make cmake pkgconf ncurses-devel libedit-devel sqlite-devel jansson-devel
    expat-devel libarchive-devel zlib-devel utf8proc-devel igraph-devel cairo-devel pango-devel
    libxlsxwriter-devel)
brew_packages=(cmake pkgconf ncurses libedit sqlite jansson expat libarchive zlib utf8proc igraph
    cairo pango libxlsxwriter)

is_installed() {
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) == *installed* &&
        $(dpkg-query -W -f '${db:Status-Status}\n' "$1") != *-installed* ]]
}

# Installs those of the packages that are missing. Off Debian it can only name them.
need_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        [[ -f $root/build/CMakeCache.txt ]] || cat >&2 <<END
There is no apt here, so nothing is installed for you. If the build fails, run one of:
  sudo dnf install ${dnf_packages[*]}
  brew install ${brew_packages[*]}
Debian's names for what this command needs: $*
END
        return
    fi
    local package missing=() as_root=()
    for package; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing${as_root[*]:+ with sudo}: ${missing[*]}" >&2
    # One unreachable source should not stop the others from being used.
    "${as_root[@]}" apt-get update -qq </dev/null >&2 || true
    quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Shows a command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) && return
    echo "$output" >&2
    return 1
}

# build FOLDER TARGET [CMAKE OPTION...]
build() {
    local folder=$root/$1 target=$2
    shift 2
    if [[ ! -x $folder/kith ]]; then
        echo "Building in $folder; the first time takes a minute or so." >&2
    fi
    if (($#)) || [[ ! -f $folder/Makefile && ! -f $folder/build.ninja ]]; then
        quietly cmake -S "$root" -B "$folder" "$@"
    fi
    quietly cmake --build "$folder" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)"
}

# run_tests FOLDER [CTEST OPTION...]: also lists the cases that were skipped.
run_tests() {
    local folder=$root/$1 status=0
    shift
    # Many tests wait on a terminal, so more of them run at once than there are cores.
    (cd "$folder" && ctest --output-on-failure --no-tests=error \
        --parallel $(($(getconf _NPROCESSORS_ONLN) + 2)) "$@") || status=$?
    grep -hE "^skipped: |\.\.\. skipped " "$folder/Testing/Temporary/LastTest.log" | sort -u || true
    return $status
}
