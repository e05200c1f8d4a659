"""The one table reader: bytes or a paste → a grid → columns → the value of one kind. See `reader.read_table`."""
