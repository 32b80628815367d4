from midline import schema
from midline.backup.writing import backup_name, backup_write
from midline.folder import DataFolder, private_folder


def upgrade(folder: DataFolder) -> None:
    """Brings the database to this version of Midline. If the backup fails, nothing is migrated."""
    with schema.locked():
        if schema.is_behind() and any(app == "studies" for app, _ in schema.applied()):
            path = private_folder(folder.backups) / backup_name("before-upgrade")
            print(f"Upgrading the database, after a backup to {path}", flush=True)
            backup_write(path)
        schema.migrate()
