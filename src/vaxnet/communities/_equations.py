"""The compiled right-hand side of Eq. 7 and its Jacobian.

The state holds S, V, log I and R of each community in turn. `rates` has a row a community: β, λ, δ, φ, ρ, μ,
and 1 if infection can ever reach it. Where it cannot, I is 0 and the slot of log I is idle. `flows` runs
beside `indices` and holds the coupling times the weight. `traveller` is S or LOG_I.
"""

import math

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.jit import inline, kernel, subroutine

Array = NDArray[np.float64]
Indices = NDArray[np.int32]

S, V, LOG_I, R = range(4)
_LARGEST_EXPONENT = 600.0  # a solver's trial step may overshoot, and must get a finite answer


@inline
def _exp(exponent: float) -> float:
    return math.exp(min(exponent, _LARGEST_EXPONENT))


@inline
def _ratio(state: Array, infected: Array, other: int, node: int) -> float:
    """I of the other community over I of this one, also where both are too small for a float."""
    if 1e-150 < infected[node] < 1e3 and 1e-150 < infected[other] < 1e3:
        return infected[other] / infected[node]
    return _exp(state[4 * other + LOG_I] - state[4 * node + LOG_I])


@subroutine
def _infected(state: Array, rates: Array) -> Array:
    infected = np.empty(len(rates))
    for node in range(len(rates)):
        infected[node] = rates[node, 6] * _exp(state[4 * node + LOG_I])
    return infected


@kernel
def change(
    _t: float, state: Array, rates: Array, indptr: Indices, indices: Indices, flows: Array, traveller: int
) -> Array:
    slopes = np.empty(len(state))
    infected = _infected(state, rates)
    for node in range(len(rates)):
        beta, lam, delta, phi, rho, mu, reached = rates[node]
        at = 4 * node
        s, v, i, r = state[at + S], state[at + V], infected[node], state[at + R]
        slopes[at + S] = mu * (v + i + r) - (beta * i + phi) * s + delta * r
        slopes[at + V] = phi * s - (rho * beta * i + mu) * v
        slopes[at + LOG_I] = reached * (beta * (s + rho * v) - lam - mu)
        slopes[at + R] = lam * i - (delta + mu) * r
        arriving = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            if traveller == S:
                arriving += flows[edge] * (state[4 * indices[edge] + S] - s)
            elif reached:
                arriving += flows[edge] * (_ratio(state, infected, indices[edge], node) - 1)
        slopes[at + traveller] += arriving
    return slopes


@kernel
def jacobian_entries(
    state: Array, rates: Array, indptr: Indices, indices: Indices, flows: Array, traveller: int
) -> tuple[Array, Array]:
    """The 4 × 4 block of each community, and for each edge how its traveller depends on the neighbour's."""
    blocks = np.zeros((len(rates), 4, 4))
    between = flows.copy()
    infected = _infected(state, rates)
    for node in range(len(rates)):
        beta, lam, delta, phi, rho, mu, reached = rates[node]
        s = state[4 * node + S]
        v = state[4 * node + V]
        i = infected[node]
        block = blocks[node]
        block[S, S], block[S, V], block[S, R] = -beta * i - phi, mu, mu + delta
        block[S, LOG_I] = (mu - beta * s) * i
        block[V, S], block[V, V], block[V, LOG_I] = phi, -rho * beta * i - mu, -rho * beta * v * i
        block[LOG_I, S], block[LOG_I, V] = reached * beta, reached * rho * beta
        block[R, LOG_I], block[R, R] = lam * i, -delta - mu
        for edge in range(indptr[node], indptr[node + 1]):
            if traveller == LOG_I:
                between[edge] *= reached * _ratio(state, infected, indices[edge], node)
            block[traveller, traveller] -= between[edge]
    return blocks, between
