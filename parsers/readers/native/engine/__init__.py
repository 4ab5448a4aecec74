"""Works a worksheet as Mathcad or SMath does: in order, with units, on arrays too. It knows no file format."""
