"""The statistics of a study's runs, and their wording."""
