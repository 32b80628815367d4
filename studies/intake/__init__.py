"""Many things at once: tables of children or of earlier results, and folders of recordings."""
