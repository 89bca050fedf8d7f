import sys

from vaxnet._cli import main

sys.exit(main())
