"""What a vaccination policy does to an outbreak on a contact network when vaccine is scarce.

Import the parts you need, as in ``from vaxnet import networks, ring``. This module imports none of them,
so that a job pays only for what it uses.
"""

__version__ = "0.1.0"
