"""Material parameters, and the plane waves of one medium at given frequencies."""
