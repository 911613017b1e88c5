"""The published rules, loaded and checked: variables, scorecards, levy years, and the shape of a working."""
