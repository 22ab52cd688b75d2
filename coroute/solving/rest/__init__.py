"""The search in a day that has begun. Each vehicle goes on from where its settled route ends."""
