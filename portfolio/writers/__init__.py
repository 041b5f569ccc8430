"""Problems and results on their way out, in the format that a file's name asks for."""
