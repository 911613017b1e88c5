"""What every process needs first: environment variables, the data folder, logs and middleware."""
