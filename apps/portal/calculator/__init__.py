"""The calculator with which a prover's owner uses its report in the field."""
