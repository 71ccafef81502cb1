"""Independent references and small fixtures that the tests share."""
