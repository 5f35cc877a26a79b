"""What an ensemble's members are doing, and what they proposed."""
