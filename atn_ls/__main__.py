from atn_ls.main import main

main()
