"""Search methods, one a file. They know the engine, and nothing of workers or files."""
