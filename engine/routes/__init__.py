"""Routes as the rules see them: those of a plan, in slots, and one candidate to replace one."""
