"""Edge lists, CSV and matrices as text, whose layout must be worked out from their content."""
