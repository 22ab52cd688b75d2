"""What-if studies: many variants of one day, solved alike and set beside each other."""
