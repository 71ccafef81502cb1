"""Files → the model, one module per format."""
