"""Study -> trials of each bound -> Parquet."""
