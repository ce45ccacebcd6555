"""The fields with which every BAM record begins (SAM spec 4.2), for a NumPy type."""

FIXED_FIELDS = [
    ("size", "<u4"),
    ("contig", "<i4"),
    ("start", "<i4"),
    ("name_length", "u1"),
    ("mapq", "u1"),
    ("bin", "<u2"),
    ("operations", "<u2"),
    ("flag", "<u2"),
    ("length", "<u4"),
    ("mate_contig", "<i4"),
    ("mate_start", "<i4"),
    ("template_length", "<i4"),
]
