# The counts are from the result files in github.com/inesalfe/Review-Seq-Kaczmarz at a979ffe (MIT licence),
# which accompany arXiv 2401.02842. The split into tables is ours.
title: "Ferreira, Acebrón and Monteiro: Survey of a class of iterative row-action methods: the Kaczmarz method"
published: published.csv
