"""The SAUMER Specification Language (Popowich 1985): logic grammars with metarules and semantics."""
