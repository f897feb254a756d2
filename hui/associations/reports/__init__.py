"""What the pages, the API and the exports show. Each takes a fixed number of queries."""
