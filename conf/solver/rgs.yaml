name: rgs
