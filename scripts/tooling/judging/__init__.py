"""scripts/judge: Spot decides whether the outputs of rerail-hoa are right."""
