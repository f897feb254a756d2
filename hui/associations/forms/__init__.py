"""The fields of each action. The pages show these forms, and the API derives its own from them."""
