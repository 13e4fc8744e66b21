"""What the numbers decide, whoever wrote them down: which added column is which slack, each row's
basic variable and scale, the sign convention, and which copy of a tableau stands."""
