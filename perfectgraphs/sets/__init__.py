"""Maximum weight independent sets: self-reduction on theta calls, with the reductions beside it."""
