"""The fault model, and how each kind of input comes down to one."""
