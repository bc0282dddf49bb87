"""What every report has: a summary on one page, the tables of its study, the data and the checks."""
