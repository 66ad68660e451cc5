"""Making a failing problem smaller."""
