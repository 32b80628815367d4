API_APPS: list[str] = []
