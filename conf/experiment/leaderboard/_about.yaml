title: Every method under one protocol
