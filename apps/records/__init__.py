"""What every record's pages share: access rules, lists, forms, history, files and charts."""
