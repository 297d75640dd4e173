"""The sections of a study's own page, which `pages/study.py` puts together.

`conclusions` tests its claims, `tables` and `policy` set its figures beside ours, and `delta` shows a fit
that cannot be redone on the study's own data.
"""
