"""From counts to the tables of rates and cell means."""
