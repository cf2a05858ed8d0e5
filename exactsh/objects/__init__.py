"""The public classes, one a file. Each checks its input, calls a kernel and wraps the result."""
