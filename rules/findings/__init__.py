"""What a rule is written with. A disagreement in; a finding out, with its wording, cause and severity."""
