"""Linear, logistic and nonlinear regression, analysis of variance and descriptive statistics."""
