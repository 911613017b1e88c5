"""From an empty portal to a scored scheme with its trustees, by one short path."""
