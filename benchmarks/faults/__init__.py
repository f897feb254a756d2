"""Post and retry payments while the servers are killed or their disk fills."""
