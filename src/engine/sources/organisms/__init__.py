"""An organism: the one choice from which the genome, the gene names, the control and the motif library follow.

`store` keeps each added organism in a folder of its own. `catalogue` says where the usual ones can be downloaded,
`download` fetches a file, and `adding` turns files into an organism. The network is used only in `download`.
"""
