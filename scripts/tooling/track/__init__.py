"""scripts/track: how many TLSF specifications rerail-hoa decides, beside ltlsynt."""
