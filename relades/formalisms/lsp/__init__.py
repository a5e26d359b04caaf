"""The string grammar of the Linguistic String Project: BNF, restrictions and a word dictionary."""
