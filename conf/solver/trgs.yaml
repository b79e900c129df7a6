name: trgs
