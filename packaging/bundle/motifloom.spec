# PyInstaller's recipe for Linux, Windows and macOS. packaging/build_bundle.py runs it.

import re
import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF
from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_data_files, copy_metadata
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from motifloom import __version__
from motifloom.engine.runtime.folders import resource_path
from motifloom.engine.sources.libraries import jaspar_database

UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("DBus", "Network", "PrintSupport", "Qml", "Quick", "Test", "UiTools")),
    *("dask", "readline", "distributed", "pyjaspar", "pyqtgraph.examples", "pyqtgraph.opengl", "setuptools", "tkinter"),
]
QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)|platformthemes/libqxdg|platforminputcontexts/lib(compose|ibus)"
    r"|wayland-(shell-integration/libxdg|decoration)|imageformats/(lib)?qsvg|iconengines|styles"
)
UNUSED_FILES = re.compile(
    r"^PySide6/(Qt/)?translations|mpl-data/(sample_data|images)|^logomaker/examples|direct_url.json"
)


def draw_icon():
    """PyInstaller turns the PNG into the system's own format."""
    image = QImage(512, 512, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(resource_path("icons", "motifloom.svg"))).render(painter)
    path = str(Path(CONF["workpath"], "motifloom.png"))
    image.save(path)
    return path


def is_wanted(name):
    name = Path(name).as_posix()
    if plugin := re.match(r"PySide6/(?:Qt/)?plugins/(.*)", name):
        return bool(QT_PLUGINS.match(plugin[1]))
    return not UNUSED_FILES.search(name)


def without_orphans(binaries):
    """Less the libraries that only the dropped plugins needed. Elsewhere than on Linux they are few, and stay."""
    if sys.platform != "linux":
        return binaries
    sources = {Path(name).name: source for name, source, kind in binaries if kind != "SYMLINK"}
    roots = [
        Path(name).name
        for name, _, kind in binaries
        if kind == "EXTENSION" or re.search("plugins/|libpython|llvmlite", name)
    ]
    needed, folders = set(roots), sorted({str(Path(source).parent) for source in sources.values()})
    for root in roots:
        needed.update(name for name, _ in get_imports(sources[root], folders))  # indirect ones too
    return [entry for entry in binaries if Path(entry[0]).name in needed]


analysis = Analysis(
    [str(Path(CONF["specpath"], "entry.py"))],
    datas=[
        *collect_data_files("motifloom"),
        *collect_data_files("logomaker"),
        *copy_metadata("motifloom", recursive=True),  # every library's licence
        (str(Path(CONF["workpath"]).parent / "kernels"), "motifloom/engine/runtime/compiled"),
        (str(jaspar_database()), "pyjaspar/data"),
    ],
    hiddenimports=["motifloom.docs", "motifloom.resources"],
    excludes=UNUSED_MODULES,
    hooksconfig={"matplotlib": {"backends": ["Agg", "pdf", "svg", "ps"]}},
)
binaries = without_orphans([entry for entry in analysis.binaries if is_wanted(entry[0])])
kept = {Path(name).as_posix() for name, _, _ in binaries}
datas = [
    (name, source, kind)
    for name, source, kind in analysis.datas
    if is_wanted(name) and (kind != "SYMLINK" or sys.platform != "linux" or source in kept)
]
icon, modules = None if sys.platform == "linux" else draw_icon(), PYZ(analysis.pure)
# On Windows a program has either a console or none, and the two names must differ by more than case.
consoles = {"win32": {"MotifLoom": False, "motifloom-cli": True}, "darwin": {"motifloom": False}}
programs = [
    EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in consoles.get(sys.platform, {"motifloom": True}).items()
]
folder = COLLECT(*programs, binaries, datas, name="MotifLoom", upx=False)

if sys.platform == "darwin":
    from PyInstaller.building.osx import BUNDLE

    documents = [
        ("MotifLoom project", ["motifloom"], "Editor", "Owner"),
        ("Sequences", ["fa", "fasta", "fna", "gb", "bed"], "Viewer", "Alternate"),
    ]
    keys = ("CFBundleTypeName", "CFBundleTypeExtensions", "CFBundleTypeRole", "LSHandlerRank")
    BUNDLE(
        folder,
        name="MotifLoom.app",
        icon=icon,
        bundle_identifier="motifloom.MotifLoom",
        version=__version__,
        info_plist={
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [dict(zip(keys, document)) for document in documents],
        },
    )
