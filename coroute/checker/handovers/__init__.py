"""What makes routes depend on one another: loads and helpers that change vehicle."""
