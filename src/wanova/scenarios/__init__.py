"""From the config to the list of scenarios."""
