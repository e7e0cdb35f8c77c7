"""The painter's page: batches, amounts that need a second look, and the phones that work offline."""
