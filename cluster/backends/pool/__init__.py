"""The pool of actors, inside whichever process is connected to Ray."""
