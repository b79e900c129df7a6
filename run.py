from kaczbench.runners.cli import main

main()
