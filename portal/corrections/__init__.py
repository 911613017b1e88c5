"""Adding, changing and removing one record, with a preview of all that it would move."""
