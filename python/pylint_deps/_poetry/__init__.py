"""The Poetry plugin. Only Poetry imports it."""
