"""What several views use: logos, names, colours and marks for motifs, and jobs on a result."""
