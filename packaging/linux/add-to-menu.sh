#!/bin/sh
# Put epigui in this user's application menu, and open .epigui files with it. Run it again after moving the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/256x256/apps"
cp -f "$here/epigui.png" "$data/icons/hicolor/256x256/apps/"
cp -f "$here/epigui-mime.xml" "$data/mime/packages/"
quoted=$(printf '%s' "$here/epigui" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
{ grep -v '^Exec=' "$here/epigui.desktop"; printf 'Exec="%s" %%f\n' "$quoted"; } > "$data/applications/epigui.desktop"
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
echo "epigui is in the application menu."
