name: rp
