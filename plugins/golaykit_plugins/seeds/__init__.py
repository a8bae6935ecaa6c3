"""Short sequences that no formula gives. The programs in tests/search found them."""
