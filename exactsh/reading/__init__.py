"""Input as people type it, read into scalars. Nothing that is read is ever executed."""
