"""The evidence: records of jobs, and the register of issued reports with its gate, issuing and verifying."""
