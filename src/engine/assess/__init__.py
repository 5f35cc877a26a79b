"""Is it real? Controls, significance, verdicts, ROC curves and comparison with known sites."""
