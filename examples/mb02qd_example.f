C     Solves the problem on standard input with MB02QD, called as a
C     legacy program calls it: no interface, and the least workspace.
C     docs/examples.md gives the data layout.
C
C     READ (*, *) drops what is left on a line, and so takes 2,5 for 2
C     and 1/2 for 1. This module gives it one item at a time.
      MODULE ITEMS
      USE, INTRINSIC :: ISO_FORTRAN_ENV, ONLY: ERROR_UNIT, INT64
      IMPLICIT NONE
      PRIVATE
      PUBLIC :: NEWLIN, GETINT, GETNUM, GETLET, ENDPRT, ENDALL, REJECT,
     $          FAIL, ITEMNO
      CHARACTER(*), PARAMETER :: FIGURE = '0123456789',
     $   BLANKS = ' '//ACHAR(9), CAUSES = 'note: look here and above '//
     $   'for a decimal comma (2,5), a thousands separator (1,200 or '//
     $   '1 200), a fraction (1/2), or sizes that do not fit the data'
C     LINE ends in a blank, and is unread from POS on. ITEM is to be
C     used AGAIN more times.
      CHARACTER(:), ALLOCATABLE :: LINE, ITEM
      INTEGER :: LINENO = 0, ITEMNO = 1, POS = 1
      INTEGER(INT64) :: AGAIN = 0
      LOGICAL :: ATEND = .FALSE., INPART = .FALSE., TITLED = .FALSE.
      CONTAINS
C
      SUBROUTINE FAIL(NUMBER, TEXT, NOTE)
      INTEGER, INTENT(IN) :: NUMBER
      CHARACTER(*), INTENT(IN) :: TEXT
      LOGICAL, INTENT(IN) :: NOTE
      CHARACTER(*), PARAMETER :: FORM = '("line ",I0,": ",A)'
      WRITE (ERROR_UNIT, FORM) NUMBER, TEXT
      IF (NOTE) WRITE (ERROR_UNIT, FORM) NUMBER, CAUSES
      IF (.NOT. TITLED) WRITE (ERROR_UNIT, FORM) 1, 'note: if the '//
     $   'title line is missing, add a line of text above the data'
      FLUSH (ERROR_UNIT)
      STOP 1
      END SUBROUTINE
C
C     Stops with a message about the last item.
      SUBROUTINE REJECT(NAME, CAUSE)
      CHARACTER(*), INTENT(IN) :: NAME, CAUSE
      IF (ITEM .EQ. '') CALL FAIL(ITEMNO, NAME//': '//CAUSE, .FALSE.)
      CALL FAIL(ITEMNO, NAME//': "'//ITEM(:MIN(LEN(ITEM), 40))//'" '//
     $          CAUSE, SCAN(ITEM, FIGURE) .GT. 0)
      END SUBROUTINE
C
C     Reads a line of any length.
      SUBROUTINE NEWLIN()
      INTEGER :: USED, GOT, STATUS
      LINENO = LINENO + 1
      LINE = ' '
      POS = 1
      USED = 0
      STATUS = 0
      DO WHILE (STATUS .EQ. 0 .AND. .NOT. ATEND)
         IF (USED .GT. 2**29) CALL FAIL(LINENO, 'is too long', .FALSE.)
         LINE = LINE//REPEAT(' ', USED + 80)
         READ (*, '(A)', ADVANCE='NO', SIZE=GOT, IOSTAT=STATUS)
     $      LINE(USED+1:)
         IF (STATUS .GT. 0) CALL FAIL(LINENO, 'cannot be read', .FALSE.)
         IF (INDEX(LINE(USED+1:), ACHAR(0)) .GT. 0) CALL FAIL(LINENO,
     $      'the line has a zero byte; save the file as plain text '//
     $      'in UTF-8', .FALSE.)
         USED = USED + GOT
         ATEND = IS_IOSTAT_END(STATUS)
      END DO
      LINE = LINE(:USED)//' '
      END SUBROUTINE
C
C     The place of the next character that is not in SET, or 0.
      INTEGER FUNCTION PAST(SET)
      CHARACTER(*), INTENT(IN) :: SET
      PAST = VERIFY(LINE(POS:), SET)
      IF (PAST .GT. 0) PAST = PAST + POS - 1
      END FUNCTION
C
C     Goes on to an item, or to the end of the file. Commas that end a
C     line are padding; elsewhere, one too many is a null value.
      SUBROUTINE SEEK(ISNULL)
      LOGICAL, INTENT(OUT) :: ISNULL
      LOGICAL :: COMMA
      INTEGER :: FIRST
      COMMA = .NOT. INPART
      DO WHILE (PAST(BLANKS//',') .EQ. 0)
         ISNULL = .FALSE.
         IF (ATEND) RETURN
         COMMA = COMMA .OR. INDEX(LINE(POS:), ',') .GT. 0
         CALL NEWLIN()
      END DO
      ASSOCIATE (GAP => LINE(POS:PAST(BLANKS//',')))
         FIRST = INDEX(GAP, ',')
         ISNULL = FIRST .GT. 0 .AND.
     $            (COMMA .OR. FIRST .LT. INDEX(GAP, ',', BACK=.TRUE.))
      END ASSOCIATE
      POS = PAST(BLANKS//',')
      END SUBROUTINE
C
      SUBROUTINE NEXT(NAME)
      CHARACTER(*), INTENT(IN) :: NAME
      INTEGER :: LAST, STAR, STATUS
      LOGICAL :: ISNULL
      IF (AGAIN .GT. 0) THEN
         AGAIN = AGAIN - 1
         RETURN
      END IF
      ITEM = ''
      CALL SEEK(ISNULL)
      IF (PAST(BLANKS//',') .EQ. 0)
     $   CALL REJECT(NAME, 'the file ends before this value')
      INPART = .TRUE.
      ITEMNO = LINENO
      IF (ISNULL) CALL REJECT(NAME, 'no value')
      IF (LINE(POS:POS) .EQ. '/') CALL REJECT(NAME, 'a slash comes '//
     $   'before this value; write a fraction as a decimal number')
      LAST = POS
      IF (SCAN(LINE(POS:POS), '"''') .GT. 0) THEN
         LAST = POS + INDEX(LINE(POS+1:), LINE(POS:POS))
         IF (LAST .EQ. POS) CALL REJECT(NAME, 'has no closing quote')
      END IF
      LAST = LAST + SCAN(LINE(LAST+1:), BLANKS//',/') - 1
      ITEM = LINE(POS:LAST)
      POS = LAST + 1
      IF (INDEX(ITEM, ';') .GT. 0) CALL REJECT(NAME,
     $   'has a semicolon; use blanks or commas, and decimal points')
      STAR = INDEX(ITEM, '*')
      IF (STAR .GT. 1 .AND. STAR .EQ. VERIFY(ITEM, FIGURE)) THEN
         READ (ITEM(:STAR-1), *, IOSTAT=STATUS) AGAIN
         IF (STATUS .NE. 0 .OR. AGAIN .EQ. 0) CALL REJECT(NAME,
     $      'has a repeat count that is zero or too large')
         AGAIN = AGAIN - 1
         ITEM = ITEM(STAR+1:)
         IF (ITEM .EQ. '') CALL REJECT(NAME, 'no value')
      END IF
      END SUBROUTINE
C
      INTEGER FUNCTION GETINT(NAME, LEAST)
      CHARACTER(*), INTENT(IN) :: NAME
      INTEGER, INTENT(IN) :: LEAST
      CHARACTER(80) :: CAUSE
      INTEGER :: STATUS
      CALL NEXT(NAME)
      IF (VERIFY(ITEM, '+-'//FIGURE) .GT. 0)
     $   CALL REJECT(NAME, 'is not an integer')
      GETINT = LEAST
      READ (ITEM, *, IOSTAT=STATUS) GETINT
      IF (STATUS .EQ. 0 .AND. GETINT .GE. LEAST) RETURN
      WRITE (CAUSE, '(2(A,I0))') 'is not between ', LEAST, ' and ',
     $   HUGE(LEAST)
      CALL REJECT(NAME, TRIM(CAUSE))
      END FUNCTION
C
C     Entry (I,J) of an array, or with I = 0 a scalar.
      DOUBLE PRECISION FUNCTION GETNUM(NAME, I, J)
      CHARACTER(*), INTENT(IN) :: NAME
      INTEGER, INTENT(IN) :: I, J
      DOUBLE PRECISION, SAVE :: X
      CHARACTER(60) :: LABEL
      INTEGER :: STATUS
      LOGICAL :: FINITE
C     Within an array, X still holds a repeated item.
      IF (AGAIN .GT. 0 .AND. (I .GT. 1 .OR. J .GT. 1)) THEN
         AGAIN = AGAIN - 1
         GETNUM = X
         RETURN
      END IF
      LABEL = NAME
      IF (I .GT. 0) WRITE (LABEL, '(A,"(",I0,",",I0,")")') NAME, I, J
      CALL NEXT(TRIM(LABEL))
      X = 0
      READ (ITEM, *, IOSTAT=STATUS) X
C     READ would also take 2*3*4, 1e, and a point alone.
      FINITE = ABS(X) .LE. HUGE(X)
      IF (STATUS .NE. 0 .OR. INDEX(ITEM, '*') .GT. 0 .OR. (FINITE .AND.
     $    (SCAN(ITEM, FIGURE) .EQ. 0 .OR.
     $     SCAN(ITEM, FIGURE//'.', BACK=.TRUE.) .LT. LEN(ITEM))))
     $   CALL REJECT(TRIM(LABEL), 'is not a number')
      IF (.NOT. FINITE .AND. SCAN(ITEM, FIGURE) .GT. 0)
     $   CALL REJECT(TRIM(LABEL), 'is too large for double precision')
      GETNUM = X
      END FUNCTION
C
C     One of two letters, which ALLOWS has in upper and in lower case.
      CHARACTER FUNCTION GETLET(NAME, ALLOWS)
      CHARACTER(*), INTENT(IN) :: NAME, ALLOWS
      INTEGER :: STATUS, K
      CALL NEXT(NAME)
      GETLET = ' '
      READ (ITEM, *, IOSTAT=STATUS) GETLET
      K = INDEX(ALLOWS, GETLET)
      IF (STATUS .NE. 0 .OR. K .EQ. 0) CALL REJECT(NAME,
     $   'is neither '//ALLOWS(1:1)//' nor '//ALLOWS(2:2))
      K = 2 - MOD(K, 2)
      GETLET = ALLOWS(K:K)
      TITLED = .TRUE.
      END FUNCTION
C
C     Words may follow a part, as a remark, but a number may not.
      SUBROUTINE REFUSE(NAME)
      CHARACTER(*), INTENT(IN) :: NAME
      INTEGER :: K
      K = PAST(BLANKS//',;/"''+-.')
      IF (K .EQ. 0) K = LEN(LINE)
      IF (AGAIN .GT. 0 .OR. SCAN(LINE(K:K), FIGURE) .GT. 0)
     $   CALL FAIL(LINENO, 'a number is left over after '//NAME, .TRUE.)
      END SUBROUTINE
C
C     An empty array needs no line.
      SUBROUTINE ENDPRT(NAME)
      CHARACTER(*), INTENT(IN) :: NAME
      IF (.NOT. INPART) RETURN
      IF (LINE(POS:POS) .EQ. '/') THEN
         IF (SCAN(LINE(POS+1:POS+1), BLANKS//',') .EQ. 0) CALL REJECT(
     $      NAME, 'has a slash next; write a fraction as a decimal '//
     $      'number')
      END IF
      CALL REFUSE(NAME)
      CALL NEWLIN()
      INPART = .FALSE.
      END SUBROUTINE
C
      SUBROUTINE ENDALL()
      LOGICAL :: ISNULL
      CALL SEEK(ISNULL)
      CALL REFUSE('the last part')
      END SUBROUTINE
      END MODULE
C
      PROGRAM SOLVE
      USE, INTRINSIC :: ISO_FORTRAN_ENV, ONLY: ERROR_UNIT
      USE ITEMS
      IMPLICIT NONE
      CHARACTER JOB, INIPER
      INTEGER M, N, NRHS, LDA, LDB, LDWORK, MN, NY, RANK, INFO, I, J
      DOUBLE PRECISION RCOND, SVLMAX, SVAL(3), WORDS
      DOUBLE PRECISION, ALLOCATABLE :: A(:,:), B(:,:), Y(:,:), DWORK(:)
      INTEGER, ALLOCATABLE :: JPVT(:)
      CHARACTER(20) FORM
      EXTERNAL MB02QD
C
C     The title, and the line after it.
      CALL NEWLIN()
      CALL NEWLIN()
      M = GETINT('M', 0)
      N = GETINT('N', 0)
      NRHS = GETINT('NRHS', 0)
      RCOND = GETNUM('RCOND', 0, 0)
      IF (.NOT. (RCOND .GE. 0 .AND. RCOND .LE. 1))
     $   CALL REJECT('RCOND', 'is not between 0 and 1')
      SVLMAX = GETNUM('SVLMAX', 0, 0)
      IF (.NOT. SVLMAX .GE. 0) CALL REJECT('SVLMAX', 'is not 0 or more')
      JOB = GETLET('JOB', 'LFlf')
      INIPER = GETLET('INIPER', 'PNpn')
      CALL ENDPRT('INIPER')
C
      MN = MIN(M, N)
      LDA = MAX(1, M)
      LDB = MAX(1, M, N)
      NY = MERGE(N, 0, JOB .EQ. 'F')
      WORDS = MAX(MN + 3D0*N + 1, 2D0*MN + NRHS)
      IF (WORDS .GE. DBLE(HUGE(LDWORK))) CALL FAIL(ITEMNO,
     $   'M, N and NRHS need more than LDWORK can count', .FALSE.)
      LDWORK = INT(WORDS)
      ALLOCATE (A(LDA,N), B(LDB,NRHS), Y(NY,NRHS), JPVT(N),
     $          DWORK(LDWORK), STAT=INFO)
      IF (INFO .NE. 0) CALL FAIL(ITEMNO,
     $   'M, N and NRHS need more than the memory there is', .FALSE.)
      CALL BYROWS('A', A(:M,:))
      CALL BYROWS('B', B(:M,:))
      DO J = 1, MERGE(NRHS, 0, NY .GT. 0)
         DO I = 1, NY
            Y(I,J) = GETNUM('Y', I + (J - 1)*NY, 1)
         END DO
      END DO
      CALL ENDPRT('Y')
      JPVT = 0
      DO J = 1, MERGE(N, 0, INIPER .EQ. 'P')
         JPVT(J) = GETINT('JPVT', -HUGE(J))
      END DO
      CALL ENDPRT('JPVT')
      CALL ENDALL()
C
      CALL MB02QD(JOB, INIPER, M, N, NRHS, RCOND, SVLMAX, A, LDA, B,
     $            LDB, Y, JPVT, RANK, SVAL, DWORK, LDWORK, INFO)
C
      WRITE (*, '(A/)') ' MB02QD EXAMPLE PROGRAM RESULTS'
      IF (INFO .NE. 0) THEN
         WRITE (*, '(A,I2)') ' INFO on exit from MB02QD =', INFO
         WRITE (ERROR_UNIT, '(A)') 'A holds a NaN or an infinity'
         FLUSH (ERROR_UNIT)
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
      SUBROUTINE BYROWS(NAME, X)
      CHARACTER(*), INTENT(IN) :: NAME
      DOUBLE PRECISION, INTENT(OUT) :: X(:,:)
      INTEGER K, L
      DO K = 1, SIZE(X, 1)
         DO L = 1, SIZE(X, 2)
            X(K,L) = GETNUM(NAME, K, L)
         END DO
      END DO
      CALL ENDPRT(NAME)
      END SUBROUTINE
C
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
