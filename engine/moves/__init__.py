"""The verbs by which strategies price and change routes. They name no rule."""
