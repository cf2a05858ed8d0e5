"""The public classes. Each checks its input, calls a kernel and wraps the result."""
