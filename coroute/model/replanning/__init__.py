"""What a scenario says about a day that has begun, and about a plan to stay close to."""
