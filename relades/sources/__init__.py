"""What a query runs on."""
