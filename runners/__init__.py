"""Config -> grid -> trials -> Parquet, and the command line."""
