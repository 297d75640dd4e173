"""Shows a layout: as a `draft` to correct, as `shares` of the economy, and as a `reading` of its cells."""
