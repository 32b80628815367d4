def steps_of(entries):
    return []
