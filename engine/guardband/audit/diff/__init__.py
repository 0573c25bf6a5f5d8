"""The command `diff`: what differs in meaning between two policies, contracts or specifications."""
