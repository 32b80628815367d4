"""What all trained models share: the learners, one evaluation that leaves people out, and estimates with bands."""
