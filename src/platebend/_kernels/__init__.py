"""Compiled kernels: arrays in, arrays out. Their sources are in pyx/."""
