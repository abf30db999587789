"""Problem sheets with each student's own numbers, and their marking. The commands are the public way in."""
