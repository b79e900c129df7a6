name: rek
