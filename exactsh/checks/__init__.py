"""Is this input valid, and is this claim true? Each module answers for one kind of input."""
