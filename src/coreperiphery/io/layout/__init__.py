"""What a table means: which columns hold what, and why. The same for files and DataFrames."""
