"""Writes small notebooks."""

import json


def markdown(text):
    return {"cell_type": "markdown", "source": text.splitlines(keepends=True)}


def code(turn, *outputs, source="%%render\nx = 1"):
    return {"cell_type": "code", "execution_count": turn, "source": [source], "outputs": list(outputs)}


def latex(*rows, opening="$", closing="$"):
    lines = [f"{opening}\n\\begin{{aligned}}\n", "\\\\[10pt]\n".join(rows), f"\n\\end{{aligned}}\n{closing}"]
    return {"output_type": "display_data", "data": {"text/latex": lines, "text/plain": ["<Latex object at 0x1>"]}}


def notebook(*cells):
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4}, indent=1).encode()
