"""Words and figures in one language.

`voice.Voice` looks messages up in the `catalogue` and writes numbers; it returns `prose`, which is text with
emphasis. The other modules word one subject each, wherever that is shown.
"""
