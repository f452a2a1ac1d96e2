"""Build the site, export the notebooks, print the book."""
