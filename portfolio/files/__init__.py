"""Files as bytes, text and JSON, whatever they hold: safe reading, and atomic writing."""
