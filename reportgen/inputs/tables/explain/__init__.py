"""Shows a layout: as a `draft` to correct, `shares` of the economy, `notes`, and a `reading` of its cells."""
