"""What every stage of reading needs: errors, limits, word lists and the cache."""
