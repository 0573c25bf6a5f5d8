"""Reading and checking a policy file, which gives a frozen `Policy`."""
