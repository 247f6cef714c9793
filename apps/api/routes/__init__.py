"""The operations. Each names the page whose access rule it shares."""
