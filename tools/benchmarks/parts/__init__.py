"""Each module here measures some lines of the table, and yields them from `lines(options)`."""
