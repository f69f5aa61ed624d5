 MB02QD EXAMPLE PROGRAM RESULTS

 The effective rank of A = 2
 Estimates of the singular values SVAL = 
   4.0000   2.0000   0.0000
 The least squares solution is
   5.2000  -7.4000
  -1.4000   6.8000
   2.0000  -1.0000
