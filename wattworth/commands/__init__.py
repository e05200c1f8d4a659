"""One module for each subcommand; `wattworth.cli.COMMANDS` lists them."""
