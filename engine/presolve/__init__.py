"""Root propagation: whom a route can serve at all, why not, and the model that follows."""
