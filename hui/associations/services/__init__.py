"""Every change to an association. Each locks it, then checks, then writes."""
