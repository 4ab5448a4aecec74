"""The public report and errors, and the wording and streams that every output shares."""
