"""What proofs need: the routing model of §3.3, and a relaxation that undoes rounding."""
