"""The rules, one to a module and a folder to a family. A Review in; findings out."""
