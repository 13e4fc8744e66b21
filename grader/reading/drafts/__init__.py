"""What the reader found, written down as a transcript. `whole` is the way in."""
