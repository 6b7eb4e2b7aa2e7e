"""scripts/compare-spot: sizes and times of rerail-hoa beside those of Spot."""
