"""A printed value in; the derivations by which it may have been reached out."""
