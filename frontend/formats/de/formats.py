"""German dates as a clinic writes them. With the month spelt out, they crowd tables."""

DATE_FORMAT = "d.m.Y"
DATETIME_FORMAT = SHORT_DATETIME_FORMAT = "d.m.Y, H:i"
