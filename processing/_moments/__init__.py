"""Joint moments: measured by a laboratory, and estimated from joint angles (Osateerakun 2021)."""
