from chemometrics.cli import main

raise SystemExit(main())
