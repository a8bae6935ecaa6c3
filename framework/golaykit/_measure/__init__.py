"""From a run record and recordings to impulse responses."""
