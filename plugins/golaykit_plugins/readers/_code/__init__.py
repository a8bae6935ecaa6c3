"""The parser behind the `source` reader."""
