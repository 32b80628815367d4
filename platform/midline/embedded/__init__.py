"""PostgreSQL and the broker as child processes, reachable only through sockets in a private folder."""
