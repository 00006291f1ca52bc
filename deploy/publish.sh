#!/usr/bin/env bash
# Usage: deploy/publish.sh [RUNTIME...]
# Makes builds that need no .NET on the target, each in artifacts/publish/RUNTIME.
set -euo pipefail
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- linux-x64 linux-arm64 win-x64 osx-arm64

publish() {
  dotnet publish src/OnlineBci -c Release -r "$runtime" --self-contained -o "$folder" -v quiet --nologo \
    -p:PublishDocumentationFile=false -p:PublishReferencesDocumentationFiles=false "$@"
}

for runtime; do
  [[ $runtime =~ ^[a-z][a-z0-9-]*$ ]] || { echo "error: '$runtime' is no runtime identifier. Give one such as win-x64." >&2; exit 2; }
  folder=artifacts/publish/$runtime
  rm -rf "$folder"
  publish -p:Precompile=true || { echo "warning: $runtime could not be precompiled, and is built without that." >&2; publish; }
  cp LICENSE "$folder"
  case $runtime in
    linux-*) cp deploy/online-bci.service "$folder" ;;
    win-*) cp deploy/windows-service.ps1 "$folder" ;;
  esac
  echo "$folder"
done
