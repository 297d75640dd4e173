"""Whole documents, one module each, put together from sections.

A province has `province` and `brief`. The site as a whole has `home` (with the `atlas`), `pairs`, `methods`
and `validation`. Published papers have `study` and `trade`. `specimen` is the test page that `doctor` prints.
"""
