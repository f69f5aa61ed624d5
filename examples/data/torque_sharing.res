Least effort:      1.0000  0.7500  0.0000  0.2500
Within the limit:  0.9000  0.8500 -0.1000  0.3500
Torque delivered:  0.8000  0.4000  1.2000
