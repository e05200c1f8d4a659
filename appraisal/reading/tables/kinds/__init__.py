"""What a table can hold. Each module turns a grid into one kind of value."""
