"""What is wrong with a policy, a wording, a specification or a contract."""
