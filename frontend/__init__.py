"""The pages. Private."""
