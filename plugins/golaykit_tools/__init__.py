"""The built-in tools: one folder for each task, with its commands, functions and results.

A tool imports the public names of `golaykit`, `golaykit.toolkit`, and what another tool's
`__init__` exports. Programs take the tools' names from `golaykit`; this package is not public.
"""
