"""Demography, one method a file: no file access, no printing, no paper named."""
