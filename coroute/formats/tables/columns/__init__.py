"""What columns can mean, their everyday names, and guessing which is which."""
