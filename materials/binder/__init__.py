"""Many data sheets at once: each is read, matched to a material, and confirmed by a person."""
