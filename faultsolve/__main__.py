"""`python -m faultsolve`."""

from faultsolve.cli.main import main

main()
