"""The state of one running bc, and the services that walked and compiled code share."""
