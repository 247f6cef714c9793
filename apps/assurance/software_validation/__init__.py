"""The replay of issued reports and worked examples."""
