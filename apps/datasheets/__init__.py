"""Forms that mirror the paper sheets, their drafts, and submission."""
