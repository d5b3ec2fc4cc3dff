"""The English that any grammar can name as a lexicon."""
