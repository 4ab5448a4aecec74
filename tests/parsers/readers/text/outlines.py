"""A document as text that a test can compare."""

_MARKS = {"heading": "# ", "row": "| ", "line": ""}


def outline(document):
    return "\n".join(_MARKS[block.kind] + " ¦ ".join(cell.text for cell in block.cells) for block in document.blocks)
