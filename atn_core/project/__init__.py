"""Finding the files and settings that make up one grammar."""
