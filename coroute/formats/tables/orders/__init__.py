"""From a table's rows to customers and shipments."""
