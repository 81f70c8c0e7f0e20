from netsensor.cli.app import main

main()
