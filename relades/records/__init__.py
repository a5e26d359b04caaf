"""The record and its fields, with the importers and exporters of other programs' files."""
