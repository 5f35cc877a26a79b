"""The Logo tab."""
