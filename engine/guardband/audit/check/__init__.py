"""The command `check`: finding what is wrong with a policy, a wording, a specification or a contract."""
