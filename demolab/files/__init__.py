"""Read the tables that users bring, and write results without losing anything."""
