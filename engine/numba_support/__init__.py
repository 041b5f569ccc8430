"""What kernels are made of: their decorators and cache, their records, a random stream."""
