"""The plugin host: interfaces, registry, options, and the checks on what plugins return."""
