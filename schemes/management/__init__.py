"""The commands that read files, load them and rescore."""
