"""Starting from an earlier plan."""
