"""Pictures → files: stills, tiles, films and sheets."""
