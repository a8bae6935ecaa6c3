"""The parser behind the `text` reader."""
