"""Draws flowgraphs with Companion's own code: xvfb-run python3 draw.py FOLDER FILE.grc..."""
import importlib
import sys
from pathlib import Path

import gi
from gnuradio import gr

gi.require_version("Gtk", "3.0")
gi.require_version("PangoCairo", "1.0")

OFF_BY_DEFAULT = ("HIDE_VARIABLES", "SHOW_BLOCK_IDS", "SHOW_FLOWGRAPH_COMPLEXITY",
                  "SHOW_PARAMETER_EXPRESSION", "AUTO_HIDE_PORT_LABELS")


def main(folder: Path, files: list[Path]) -> None:
    # These may be imported only once GTK's version is chosen.
    gui = {name: importlib.import_module(f"gnuradio.grc.gui.{name}")
           for name in ("Platform", "Application", "Actions", "Utils", "canvas.flowgraph")}
    setattr(gui["canvas.flowgraph"], "_ContextMenu", lambda window: None)  # It needs a window.
    platform = gui["Platform"].Platform(
        version=gr.version(), prefs=gr.prefs(), install_prefix=gr.prefix(),
        version_parts=(gr.major_version(), gr.api_version(), gr.minor_version()))
    platform.build_library()
    application = gui["Application"].Application([], platform)
    application.set_default()
    for toggle in OFF_BY_DEFAULT:
        getattr(gui["Actions"], f"TOGGLE_{toggle}").set_active(False)
    for file in files:
        flowgraph = platform.make_flow_graph(str(file))
        flowgraph.update()
        left, top, right, bottom = flowgraph.get_extents()
        extents = (left, top, right + 40, bottom)  # Companion leaves out the bends of wires.
        flowgraph.get_extents = lambda: extents
        gui["Utils"].make_screenshot(flowgraph, str(folder / f"{file.stem}.png"))


main(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]])
