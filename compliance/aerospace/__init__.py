"""The pages that only the aerospace rule has."""
