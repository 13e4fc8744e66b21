"""A linear program for each student: exact worked solutions and step-by-step marking.

The names in `__all__` are the public API. Everything in the subpackages may change.

>>> solution = solve("max z = 5x1 + 4x2; 3x1 + 2x2 <= 19; x1 + 4x2 <= 17")
>>> solution.status, str(solution.objective)
('optimal', '169/5')
"""

from grader.api import check, generate, grade, solve, transcribe
from grader.errors import InputError

__all__ = ["InputError", "check", "generate", "grade", "solve", "transcribe"]
__version__ = "0.1.0"
