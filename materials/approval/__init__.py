"""Whether a material may be used: the tests that a permit asks for, and the review of its first use on a line."""
