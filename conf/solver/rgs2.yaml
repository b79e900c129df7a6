name: rgs2
