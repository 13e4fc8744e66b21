"""Proofs of an outcome, checked against the problem as stated and with no pivoting.

Multipliers go one to a constraint, signed as shadow prices are: not negative on the ≤ rows of a
maximum and on the ≥ rows of a minimum.
"""

from fractions import Fraction

from grader.lp.problem import MIRRORED, Point, Problem, dot, holds
from grader.records import record


class CertificateError(AssertionError):
    """The solver's outcome is not proved. This is a fault of the program, never of the input."""


@record
class Optimum:
    """A feasible point, and dual values that bound the objective by its value there."""

    point: Point
    duals: Point


@record
class Ray:
    """A feasible point, and a direction from it that stays feasible and improves."""

    point: Point
    direction: Point


@record
class Farkas:
    """Multipliers that add the constraints up to an impossible one."""

    multipliers: Point


Certificate = Optimum | Ray | Farkas


def _require(true: bool, claim: str) -> None:
    if not true:
        raise CertificateError(f"the certificate fails to show that {claim}")


def _bound(problem: Problem, multipliers: Point, costs: Point) -> Fraction:
    """The limit that the multipliers put on ``costs · x`` over the feasible region."""
    rows, maximum = problem.constraints, problem.sense == "max"
    for row, y in zip(rows, multipliers, strict=True):
        sign = MIRRORED[row.relation] if maximum else row.relation
        _require(sign == "=" or holds(y, sign), "the signs are right")
    for j, own in enumerate(problem.signs):
        relation = "=" if own == "free" else own if maximum else MIRRORED[own]
        column = dot(multipliers, [row.coefficients[j] for row in rows])
        _require(holds(column, relation, costs[j]), "the dual is feasible")
    return dot(multipliers, [row.rhs for row in rows])


def verify(problem: Problem, certificate: Certificate) -> None:
    """Raises `CertificateError` unless the certificate proves its outcome."""
    if isinstance(certificate, Farkas):
        nothing = tuple(Fraction(0) for _ in problem.costs)
        limit = _bound(problem, certificate.multipliers, nothing)
        _require(problem.direction * limit < 0, "the constraints contradict each other")
        return
    _require(problem.is_feasible(certificate.point), "the point is feasible")
    if isinstance(certificate, Optimum):
        limit = _bound(problem, certificate.duals, problem.costs)
        _require(limit == dot(problem.costs, certificate.point), "no point is better")
        return
    ray = certificate.direction
    for row in problem.constraints + problem.sign_constraints():
        _require(holds(dot(row.coefficients, ray), row.relation), "the ray stays feasible")
    _require(problem.direction * dot(problem.costs, ray) > 0, "the ray improves the objective")
