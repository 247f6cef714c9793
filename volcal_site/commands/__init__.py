"""The subcommands of `volcal` that belong to no app. Each module has `run(arguments)`."""
