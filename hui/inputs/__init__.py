"""Reading the numbers that people type, for forms and the API alike."""
