"""What several finders use: word-pair counts, a padded layout of the input, site alignments and repeated passes."""
