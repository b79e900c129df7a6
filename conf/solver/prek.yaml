name: prek
