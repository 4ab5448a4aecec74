"""Parts of a package that disagree with each other."""
