"""One file with its settings in; its report out."""
