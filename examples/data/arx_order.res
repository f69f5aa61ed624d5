A model of order 6 has rank 8, so the plant has order 2.
The gap in the singular values there is clear.
a(1) =  1.5000   b(1) =  1.0000
a(2) = -0.7000   b(2) =  0.5000
