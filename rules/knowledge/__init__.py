"""Tables and word lists: materials, threads, shapes, constants and the roles of values."""
