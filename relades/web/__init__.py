"""The pages and the JSON of `relades serve`."""
