"""Carrying out a study's runs, with a journal to resume from."""
