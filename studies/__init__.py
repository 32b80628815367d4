"""Studies and their data: models, access rules, services, tasks, REST and exports. Private: use the REST API."""
