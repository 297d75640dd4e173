"""What serves only the templates that a project copied from an older release. Nothing shipped needs it.

All of it is for 0.1.0: `explorer` for its pages/what-if.html and assets/what-if.js, `home_map` for its
pages/provinces.html, and `chart_labels` for its print templates. Summaries that older releases wrote are read
by the defaults in analysis/summary.py. tests/release holds all of this.
"""
