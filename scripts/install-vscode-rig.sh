#!/usr/bin/env bash
# Installs the real VS Code workbench (code-server) that the tests in test/editor drive, with nothing but npm and a C++
# compiler. A second run does nothing. Progress goes to stderr, and the launcher's path to stdout.
#
#   scripts/install-vscode-rig.sh ~/.cache/vscode-rig
#
# Needs Linux, Node 20 with its headers, npm, python3, make, g++ and flock.
set -euo pipefail

CODE_SERVER=4.100.3 # VS Code 1.100.3, the newest for Node 20
RIPGREP=1.18.0      # ships its binary inside npm packages; the version VS Code locks downloads it
ARGON2=0.44.0       # likewise; loaded at start-up even with --auth none
REVISION=1          # raise when this recipe changes, so that old installs are redone

say() { echo "install-vscode-rig: $*" >&2; }
die() { say "$*"; exit 1; }

if [ $# -ne 1 ] || [ -z "$1" ] || [[ $1 == -* ]]; then
  echo "usage: install-vscode-rig.sh TARGET_DIR" >&2
  exit 2
fi
for tool in node npm python3 make g++ tar flock; do
  command -v "$tool" >/dev/null || die "$tool is not on PATH"
done
[ "$(node -p 'process.versions.node.split(".")[0]')" = 20 ] ||
  die "code-server $CODE_SERVER needs Node 20, found $(node --version)"

mkdir -p -- "$1"
target=$(cd -- "$1" && pwd)
root=$target/code-server-$CODE_SERVER # the only directory this script ever deletes
launcher=$root/code-server
stamp="$CODE_SERVER r$REVISION $(node -p 'process.arch + " abi" + process.versions.modules')"
log=$target/install-vscode-rig.log

exec 9>"$target/.install-vscode-rig.lock"
flock 9
if [ -x "$launcher" ] && [ "$(cat "$root/.installed" 2>/dev/null)" = "$stamp" ]; then
  echo "$launcher"
  exit 0
fi

# step TITLE DIR COMMAND...: runs COMMAND in DIR, quietly unless it fails.
step() {
  local title=$1 dir=$2 began=$SECONDS
  shift 2
  if ! (cd "$dir" && "$@") >>"$log" 2>&1 9>&-; then
    tail -n 40 "$log" >&2
    die "failed: $title (full log: $log)"
  fi
  say "$title: $((SECONDS - began)) s"
}
npm_flags=(--ignore-scripts --omit=dev --no-audit --no-fund)
vscode=$root/lib/vscode

rm -rf "$root"
mkdir -p "$root/prebuilt"
: >"$log"

# Unpacking the tarball makes npm honour the lock files in it; `npm install code-server` may not.
step "fetch code-server $CODE_SERVER" "$root" npm pack --silent "code-server@$CODE_SERVER"
tar -xzf "$root/code-server-$CODE_SERVER.tgz" -C "$root" --strip-components=1
rm "$root/code-server-$CODE_SERVER.tgz"
step "server dependencies" "$root" npm ci "${npm_flags[@]}"
# Not `npm ci`: this lock file lacks a peer dependency (tslib). All else stays as locked.
step "VS Code dependencies" "$vscode" npm install "${npm_flags[@]}"
step "built-in extensions' dependencies" "$vscode/extensions" npm ci "${npm_flags[@]}"

echo '{"private":true}' >"$root/prebuilt/package.json"
step "prebuilt ripgrep and argon2" "$root/prebuilt" \
  npm install "${npm_flags[@]}" --save-exact "@vscode/ripgrep@$RIPGREP" "argon2@$ARGON2"
mkdir -p "$vscode/node_modules/@vscode/ripgrep/bin"
install -m 755 "$root"/prebuilt/node_modules/@vscode/ripgrep-linux-*/bin/rg \
  "$vscode/node_modules/@vscode/ripgrep/bin/rg"
rm -rf "$root/node_modules/argon2"
ln -s ../prebuilt/node_modules/argon2 "$root/node_modules/argon2"

# Log files, the extension host's watchdog, terminals. (kerberos is only for proxies: not built.)
# Not `npm rebuild`: node-pty's postinstall, which Linux does not need, wants npx to fetch a node-gyp.
for module in @vscode/spdlog native-watchdog node-pty; do
  step "compile $module" "$vscode/node_modules/$module" npm exec --call 'node-gyp rebuild --jobs max'
done

# What code-server's own postinstall would have linked.
ln -sfn node_modules "$vscode/node_modules.asar"
ln -sfn code-linux.sh "$vscode/bin/remote-cli/code-server"
ln -sfn browser-linux.sh "$vscode/bin/helpers/browser.sh"

cat >"$launcher" <<'LAUNCHER'
#!/usr/bin/env bash
# code-server on 127.0.0.1 only, without password, telemetry, update check, gallery or port proxy.
#   RIG_STATE  directory for settings, extensions and logs (required; use a new one for each run)
#   RIG_PORT   port (default 0: a free one, printed as "HTTP server listening on URL")
set -euo pipefail
root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
mkdir -p "${RIG_STATE:?set RIG_STATE to a scratch directory}"
state=$(cd "$RIG_STATE" && pwd)
[ -e "$state/config.yaml" ] || echo 'auth: none' >"$state/config.yaml"
# These would override the address, or hand the command over to an editor that is already open.
unset PORT CODE_SERVER_HOST VSCODE_IPC_HOOK_CLI
export EXTENSIONS_GALLERY='{}' XDG_DATA_HOME=$state/xdg
exec node "$root/out/node/entry.js" --config "$state/config.yaml" \
  --user-data-dir "$state/user" --extensions-dir "$state/extensions" \
  --bind-addr "127.0.0.1:${RIG_PORT:-0}" --auth none \
  --disable-telemetry --disable-update-check --disable-proxy --disable-getting-started-override "$@"
LAUNCHER
chmod +x "$launcher"

step "check native modules" "$vscode" node --input-type=commonjs -e '
  for (const name of ["native-watchdog", "node-pty", "@parcel/watcher", "../../node_modules/argon2"]) require(name);
  require("@vscode/spdlog").version;
  require("child_process").execFileSync(require("@vscode/ripgrep").rgPath, ["--version"]);'
step "check launcher" "$root" env RIG_STATE="$root/.check" "$launcher" --version
rm -rf "$root/.check"

echo "$stamp" >"$root/.installed"
say "done in $SECONDS s"
echo "$launcher"
