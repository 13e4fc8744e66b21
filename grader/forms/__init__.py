"""Our own layouts, out and back with no guessing."""
