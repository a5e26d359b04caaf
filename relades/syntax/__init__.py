"""From text to P-markers: the tree, the lexicon, rulebooks and the recognizer that runs them."""
