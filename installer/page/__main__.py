from installer.page.build import main

raise SystemExit(main())
