"""One small reader for each kind of printout.

A reader's `read(text)` gives None unless the text shows the marks of its kind. Then it accounts
for every part of the text, or raises an error that names the part. It hands back cells, which
only the number parser interprets.
"""
