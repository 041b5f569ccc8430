"""Road matrices, as a square table or a saved reply of OSRM."""
