"""From a user's file, data frame or mapping to groups of scores. It knows nothing of tests."""
