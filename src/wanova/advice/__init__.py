"""The paper's advice applied to a reader's own data and plans."""
