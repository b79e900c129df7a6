name: trek
