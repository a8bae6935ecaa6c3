"""The built-in plugins. They use only public names, as any other plugin would."""
