name: file
rhs: null
kind: null
form: inequality
variable: null
decimal: null
header: null
