#!/bin/sh
# After building the bundle on macOS: put dist/epigui.app and its licences in a disk image. The app is not notarised.
set -eu
cd "$(dirname "$0")/../.."
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
ditto dist/epigui.app "$stage/epigui.app"
cp dist/epigui/LICENSE.txt dist/epigui/NOTICES.txt "$stage"
ln -s /Applications "$stage/Applications"
hdiutil create -volname epigui -srcfolder "$stage" -format UDZO -ov "dist/epigui-$(dist/epigui/epigui --version | cut -d ' ' -f 2).dmg"
