"""Ready scenarios and customer lists."""
