"""The code behind the executables in scripts/."""
