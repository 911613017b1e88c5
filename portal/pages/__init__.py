"""The pages that bring features together: home, a scheme, a company and the portfolio."""
