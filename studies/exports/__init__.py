"""Tables, snapshots and raw recordings as files. Pages and the API both hand out those of `downloads`."""
