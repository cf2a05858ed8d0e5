"""The search for an exact matrix beside a rounded one; see docs/methods/snapping.md."""
