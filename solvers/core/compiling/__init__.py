"""From a kernel to machine code that counts its own multiply-adds, and the cache that keeps it."""
