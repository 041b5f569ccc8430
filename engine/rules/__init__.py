"""One module for each rule, and the dispatcher through which the engine asks them."""
