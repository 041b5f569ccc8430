"""What all other packages use: the input error, the limits on input, and text for people."""
