"""The sibling formalisms. Each is imported only when a file in its notation is used."""
