"""Finding companies at Companies House, and seeing how the checks on them are going."""
