name: gtrk
