"""Backups that open in any database and any later version.

A backup names the migrations that its database had. A restore builds the tables as they were then and fills them, and
the ordinary migrations take it from there. So a new model needs no change here.
"""

from projects.backup.archive import BackupError, Manifest
from projects.backup.restoring import holds_data, restore
from projects.backup.saving import save

__all__ = ["BackupError", "Manifest", "holds_data", "restore", "save"]
