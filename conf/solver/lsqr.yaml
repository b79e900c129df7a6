name: lsqr
