"""Instance generators, peers, and the runner that writes docs/benchmarks.md."""
