"""The equilibria of each kind of community, with their eigenvalues."""

import pandas as pd

from vaxnet import communities


def main(kinds: dict[str, dict[str, float]]) -> pd.DataFrame:
    rows = []
    for name, rates in kinds.items():
        kind = communities.Community(**rates)
        for state, eigenvalues in communities.equilibria(kind):
            row = {"kind": name, "endemic": state.I > 0, "R0": communities.reproduction_number(kind)}
            for place, value in enumerate(eigenvalues, 1):
                row |= {f"real{place}": value.real, f"imaginary{place}": value.imag}
            rows.append(row | state._asdict())
    return pd.DataFrame(rows)
