# The Debian and Ubuntu packages that Lowgate needs. The other scripts source this.

BUILD_PACKAGES=(build-essential pkg-config libasound2-dev libudev-dev)
DRAW_PACKAGES=(libvulkan1 mesa-vulkan-drivers libx11-6 libx11-xcb1 libxkbcommon-x11-0 libxcursor1 libxi6)
TEST_PACKAGES=(xvfb xdotool gdal-bin iproute2 python3-venv python3-dev)

# Installs whichever of its arguments are missing, saying so first.
need_packages() {
    if ! command -v cargo >/dev/null; then
        echo "Lowgate needs Rust 1.95 or newer, and cargo was not found. Install it with rustup." >&2
        exit 1
    fi
    command -v apt-get >/dev/null || return 0
    local missing=() package sudo=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${Status}' "$package" 2>/dev/null) == *"ok installed" ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || sudo=(sudo)
    echo "Installing missing system packages with ${sudo[*]:+sudo }apt-get: ${missing[*]}" >&2
    "${sudo[@]}" apt-get update -qq >&2
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

target_dir() {
    cargo metadata --format-version 1 --no-deps | sed -E 's/.*"target_directory":"([^"]*)".*/\1/'
}

# Makes and enters a virtual environment with the Python tools, inside cargo's target folder.
enter_python_tools() {
    local venv
    venv=$(target_dir)/venv
    [[ -x $venv/bin/pip ]] || python3 -m venv "$venv"
    source "$venv/bin/activate"
    pip install --quiet --requirement python/requirements-dev.txt
    # Only its environment checker is used, which needs none of PyTorch's gigabytes.
    pip install --quiet --no-deps stable-baselines3==2.9.2
}
