 MB02QD EXAMPLE PROGRAM RESULTS

 The effective rank of A = 1
 Estimates of the singular values SVAL = 
   0.2500   0.2500   0.2500
 The least squares solution is
   0.0000
   0.0000
  -0.8000
