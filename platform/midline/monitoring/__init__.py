"""What an operator watches: health, metrics and logs. None of it holds health data or secrets."""
