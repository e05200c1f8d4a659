"""One widget for each kind of input. `table.WIDGETS` says which."""
