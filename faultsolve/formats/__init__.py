"""One module per file format: readers and writers of plain records. Nothing here solves."""
