"""Prints, for each installed block, whether Companion offers it, and what its defaults pass on."""
import ast

from gnuradio import gr
from gnuradio.grc.core.platform import Platform

SHOWN = ("preset", "complex", "symbols", "lead_in", "tail")

platform = Platform(version=gr.version(), prefs=gr.prefs())
platform.build_library()
for name in sorted(platform.blocks):
    if name.startswith(("polarflip_receiver", "polarflip_transmitter")):
        flowgraph = platform.make_flow_graph()
        block = flowgraph.new_block(name)
        flowgraph.rewrite()
        call = ast.parse(block.templates.render("make"), mode="eval").body
        print(name, "offered" if block.category else "hidden",
              *(f"{word.arg}={ast.unparse(word.value)}" for word in call.keywords
                if word.arg in SHOWN))
