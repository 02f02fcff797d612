"""An independent replication of Delacre, Leys, Mora and Lakens (2019) on Welch's ANOVA."""

__version__ = "1.0.0"
