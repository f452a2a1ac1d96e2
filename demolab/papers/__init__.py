"""Load printed tables, compare them with computed ones, and keep the score."""
