#!/bin/sh
# Puts this copy of MotifLoom in your applications menu, and lets it open project files. --remove undoes that.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/motifloom.desktop
icon=$data/icons/hicolor/scalable/apps/motifloom.svg
type=$data/mime/packages/motifloom.xml

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$type"
    echo "MotifLoom is no longer in the applications menu."
else
    mkdir -p "${entry%/*}" "${icon%/*}" "${type%/*}"
    cp "$here/motifloom.svg" "$icon"
    # A desktop entry escapes for its quotes, and then again as a string.
    program=$(printf %s "$here/motifloom" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/motifloom.desktop"; printf 'Exec="%s" %%F\n' "$program"; } >"$entry"
    cat >"$type" <<TYPE
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-motifloom">
    <comment>MotifLoom project</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.motifloom"/>
  </mime-type>
</mime-info>
TYPE
    echo "MotifLoom is in the applications menu. If you move this folder, run this again."
fi
# Desktops without these tools read the files themselves.
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
