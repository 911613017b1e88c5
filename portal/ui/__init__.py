"""The kit that every page is built from: frames, tabs, forms, charts, downloads and how a score is shown."""
