"""Missouri 10 CSR 10-5.330, industrial surface coating."""
