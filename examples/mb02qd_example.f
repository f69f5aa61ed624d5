C     Solves the problem on standard input with MB02QD, called as a
C     legacy program calls it: no interface, and the least workspace.
C     docs/examples.md gives the data layout.
      PROGRAM SOLVE
      IMPLICIT NONE
      CHARACTER JOB, INIPER
      INTEGER M, N, NRHS, LDA, LDB, LDWORK, MN, RANK, INFO, I, J
      DOUBLE PRECISION RCOND, SVLMAX, SVAL(3)
      DOUBLE PRECISION, ALLOCATABLE :: A(:,:), B(:,:), Y(:), DWORK(:)
      INTEGER, ALLOCATABLE :: JPVT(:)
      CHARACTER(20) FORM
      EXTERNAL MB02QD
C     A null value (two commas, an early slash) leaves its variable as
C     it was, so each starts with a value that no file would hold.
      DOUBLE PRECISION, PARAMETER :: UNSET = -1.23456789876D307
      INTEGER, PARAMETER :: IUNSET = -1234567898
      DATA M, N, NRHS /3*IUNSET/, RCOND, SVLMAX /2*UNSET/,
     $     JOB, INIPER /2*' '/
C
      READ (*, '()')
      READ (*, *) M, N, NRHS, RCOND, SVLMAX, JOB, INIPER
      IF (MIN(M, N, NRHS) .LT. 0) ERROR STOP
     $   'M, N or NRHS is negative or missing'
      IF (INDEX('LlFf', JOB) .EQ. 0) ERROR STOP 'JOB is not L or F'
      IF (INDEX('PpNn', INIPER) .EQ. 0)
     $   ERROR STOP 'INIPER is not P or N'
      IF (.NOT. (RCOND .GE. 0 .AND. RCOND .LE. 1 .AND. SVLMAX .GE. 0))
     $   ERROR STOP 'RCOND or SVLMAX is out of range'
      MN = MIN(M, N)
      LDA = MAX(1, M)
      LDB = MAX(1, M, N)
      LDWORK = MAX(MN + 3*N + 1, 2*MN + NRHS)
      ALLOCATE (A(LDA,N), B(LDB,NRHS), Y(N*NRHS), JPVT(N),
     $          DWORK(LDWORK))
      A = UNSET
      B = UNSET
      Y = MERGE(UNSET, 0D0, INDEX('Ff', JOB) .GT. 0)
      JPVT = MERGE(IUNSET, 0, INDEX('Pp', INIPER) .GT. 0)
      IF (MN .GT. 0) READ (*, *) (A(I,:), I = 1, M)
      IF (MIN(M, NRHS) .GT. 0) READ (*, *) (B(I,:), I = 1, M)
      IF (INDEX('Ff', JOB) .GT. 0 .AND. SIZE(Y) .GT. 0) READ (*, *) Y
      IF (INDEX('Pp', INIPER) .GT. 0 .AND. N .GT. 0) READ (*, *) JPVT
      IF (ANY(A(:M,:) .EQ. UNSET) .OR. ANY(B(:M,:) .EQ. UNSET) .OR.
     $    ANY(Y .EQ. UNSET) .OR. ANY(JPVT .EQ. IUNSET))
     $   ERROR STOP 'a value is missing: look for two commas or a slash'
C
      CALL MB02QD(JOB, INIPER, M, N, NRHS, RCOND, SVLMAX, A, LDA, B,
     $            LDB, Y, JPVT, RANK, SVAL, DWORK, LDWORK, INFO)
C
      WRITE (*, '(A/)') ' MB02QD EXAMPLE PROGRAM RESULTS'
      IF (INFO .NE. 0) THEN
         WRITE (*, '(A,I2)') ' INFO on exit from MB02QD =', INFO
         STOP 1
      END IF
      IF (RANK .LT. 100) THEN
         WRITE (*, '(A,I2)') ' The effective rank of A =', RANK
      ELSE
         WRITE (*, '(A,I0)') ' The effective rank of A =', RANK
      END IF
      WRITE (*, '(A)') ' Estimates of the singular values SVAL = '
      FORM = FORMOF(RESHAPE(SVAL, [3, 1]))
      WRITE (*, FORM) SVAL
      WRITE (*, '(A)') ' The least squares solution is'
      FORM = FORMOF(B(:N,:))
      DO I = 1, N
         WRITE (*, FORM) (B(I,J), J = 1, NRHS)
      END DO
      DEALLOCATE (A, B, Y, JPVT, DWORK)
C
      CONTAINS
C     Exponents where F8.4 would overflow, or leave under two digits of
C     an entry that is not rounding noise.
      CHARACTER(20) FUNCTION FORMOF(X)
      DOUBLE PRECISION, INTENT(IN) :: X(:,:)
      INTEGER K
      FORMOF = '(20(1X,F8.4))'
      DO K = 1, SIZE(X, 2)
         IF (ANY(X(:,K) .GE. 999.9999D0 .OR. X(:,K) .LE. -99.9999D0 .OR.
     $       (ABS(X(:,K)) .LT. 1D-3 .AND.
     $        ABS(X(:,K)) .GT. 1D-13*MAXVAL(ABS(X(:,K))))))
     $      FORMOF = '(20(1X,ES12.4E3))'
      END DO
      END FUNCTION
      END
