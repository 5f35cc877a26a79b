"""A run set against another run, or against verified sites."""
