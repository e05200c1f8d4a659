"""Bring a table into a stored project. Pages, the admin and the API all come through here."""
