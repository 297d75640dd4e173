"""A national input-output table, however it is laid out."""
