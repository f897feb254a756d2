"""Run each with `.venv/bin/python -m benchmarks.NAME`."""
