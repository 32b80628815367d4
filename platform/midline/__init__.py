"""The `midline` command and the settings of the site. Private: rely on the command, not on these modules."""
