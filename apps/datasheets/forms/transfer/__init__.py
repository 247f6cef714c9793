"""The data sheets of transfers and neck scales."""
