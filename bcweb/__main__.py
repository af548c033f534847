import sys

from bcweb.cli import main

sys.exit(main())
