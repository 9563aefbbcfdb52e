"""The commands of `cli.py`. Each imports what it needs, so that the others start fast."""
