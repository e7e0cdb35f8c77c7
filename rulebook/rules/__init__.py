"""One package for each rule, the permit too."""
