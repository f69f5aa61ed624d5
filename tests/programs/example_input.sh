# What the two example programs read, and how they refuse the rest.
source "$SOURCE/tests/support/script.sh"
program=$BUILD/examples/mb02qd_example_c
programs=("$program")
[[ ! -x ${program%c}fortran ]] || programs+=("${program%c}fortran")
published=$SOURCE/examples/data/published

accepts() {
    local either
    cat >input
    for either in "${programs[@]}"; do
        "$either" <input >output 2>errors || fail "$either, $1: $(<errors)"
        [[ ! -s errors ]] || fail "$either, $1: $(<errors)"
        same_output "$published.res" output
    done
}
in_c() {
    local programs=("$program")
    "$@"
}
padded() {
    printf 't,,,,,,\n4,3,2,2.3D-16,0,L,N\n2,2,-3,,,,\n3,3,-1,,,,\n4,4,-5,,,,\n-1,-1,-2,,,,\n,,,,,,\n'
    printf '1,0,,,,,\n0,0,,,,,\n0,0,,,,,\n0,1,,,,,\n'
}
heading='title\n4 3 2 2.3D-16 0 L N\n'
a='2 2 -3 3 3 -1 4 4 -5 -1 -1 -2\n'
b='1 0 0 0 0 0 0 1'

printf "$heading$a$b" | accepts "no last line end"
printf "t\n4,3 ,2, 2.3d-16\n,0,\nL,N\n$a$b" | accepts "commas"
printf "t\n4\t3\t2\t.23-15\t+0.\tl\tn\n\n\n$a\n \n$b\n\n" | accepts "tabs, blank lines, lower case"
printf "t\n4 3 2 23Q-17 0 'least, / norm' \"No\"\n$a$b" | accepts "quoted words"
printf "${heading}2*2 -3 2*3 -1 2*4 -5 2*-1 -2\n1 6*0.0D0 1" | accepts "repeat counts"
printf "${heading}0.2D1 20E-1 -3. .3+1\n3 -1 4 4 -5 -1 -1 -2 / A\n$b ! B" | accepts "exponents, remarks"
printf "$heading${a/-2/-2/ rank 2}$b -- two columns\n\n... and so on: 1 2 3\n4" | accepts "remarks that hold numbers"
padded | accepts "rows padded with commas"
sed 's/$/\r/' "$published.dat" | accepts "CRLF"
tr '\n' '\r' <"$published.dat" | accepts "CR"
{ printf '\xef\xbb\xbf' && cat "$published.dat"; } | accepts "UTF-8 byte-order mark"
{ printf '\xff\xfe' && iconv -t UTF-16LE "$published.dat"; } | in_c accepts "UTF-16LE"
{ printf '\xfe\xff' && iconv -t UTF-16BE "$published.dat"; } | in_c accepts "UTF-16BE"

# says MESSAGE INPUT: with status 1, and without a backtrace.
says() {
    local either status
    printf "$2" >input
    for either in "${programs[@]}"; do
        status=0
        timeout 10 "$either" <input >output 2>errors || status=$?
        ((status == 1)) || fail "$either has status $status for: $2"
        grep -qF "$1" errors || fail "expected '$1' from $either, got '$(<errors)'"
        ! grep -iE 'backtrace|runtime error' errors || fail "$either crashes on: $2"
    done
}
says 'line 1: M: the file ends before this value' ''
says 'line 2: N: "-3" is not between 0 and' 't\n4 -3 2 0 0 L N\n'
says 'line 2: M: "4.0" is not an integer' 't\n4.0 3 2 0 0 L N\n'
says 'line 2: M: "99999999999999999999" is not between' 't\n99999999999999999999 3 2 0 0 L N\n'
says 'line 2: RCOND: "2" is not between 0 and 1' 't\n4 3 2 2 0 L N\n'
says 'line 2: SVLMAX: "NaN" is not 0 or more' 't\n4 3 2 0 NaN L N\n'
says 'line 2: JOB: "X" is neither L nor F' 't\n4 3 2 0 0 X N\n'
says 'has no closing quote' "t\n4 3 2 0 0 'L N\n"
says 'line 2: M, N and NRHS need' 't\n2000000000 200000000 1 0 0 L N\n9999999999*1\n'
in_c says 'line 2: M, N and NRHS need 3.2e+09 GB' 't\n2000000000 200000000 1 0 0 L N\n9999999999*1\n'
says 'line 2: M, N and NRHS need' 't\n0 2000000000 0 0 0 L N\n9999999999999*x'
says 'line 3: A(2,1): the file ends before this value' "${heading}2 2 -3\n\n"
says 'line 4: A(2,2): "3x" is not a number' "${heading}2 2 -3\n3 3x"
says 'line 3: A(1,1): "0x10" is not a number' "${heading}0x10"
says 'line 3: A(1,1): "1e" is not a number' "${heading}1e"
says 'line 3: A(1,1): "1D999" is too large' "${heading}1D999"
says 'line 3: A(1,2): no value' "${heading}2,,2"
says 'line 3: A(1,1): no value' "${heading}3* 1"
says 'line 3: A(1,2): a slash comes before this value' "${heading}2 / 2"
says 'line 3: A(1,1): "0*2" has a repeat count that is zero' "${heading}0*2"
says 'has a semicolon' "${heading}2;2;-3"
says 'has a zero byte' 't\0\n\0004\0'
in_c says 'is too long' "$heading$(printf '%0500d' 1)"
says 'line 4: Y(1,1): the file ends' "${heading/L/F}$a$b"
says 'line 4: JPVT: the file ends' "${heading/N/P}$a$b"
says 'A holds a NaN or an infinity' "$heading${a/-5/Infinity}$b"
says 'line 4: A(2,1): no value' "${heading}2,2,-3,\n,3,-1"
says 'line 2: NRHS: no value' "t\n4,3,,0,0,L,N\n$a$b"
says 'line 5: Y(2,1): no value' "${heading/L/F}$a$b\n1,,1 1 1 1"
for number in . + - e5 1+ '2*3*4' '*2' 1.2.3; do
    says 'is not a number' "$heading$number"
done
for either in "${programs[@]}"; do
    status=0
    "$either" <. >output 2>errors || status=$?
    ((status == 1)) && grep -q '^line 1: ' errors || fail "$either on a folder: $(<errors)"
done

# left_over LINE PART INPUT
left_over() {
    says "line $1: a number is left over after $2" "$3"
    says "line $1: note: look here and above for a decimal comma (2,5), a thousands separator" "$3"
}
one='t\n1 1 1 1e-12 0 L N\n'
left_over 3 A "$heading${a/-2/-2 7}$b"
left_over 5 'the last part' "$heading$a$b\n5"
left_over 7 'the last part' "$heading$a$b remark\n\n,,\n -.5"
left_over 2 INIPER 't\n1 1 1 0 0 L N 2\n1\n'
left_over 5 Y "${one/L/F}2\n1\n0,5\n"
left_over 5 JPVT "${one/N/P}2\n1\n0 1\n"
left_over 4 B 't\n2 1 1 0 0 L N\n2,5\n3,5,1\n2\n'
left_over 5 'the last part' 't\n2 1 1 0 0 L N\n2,5\n3,5\n1\n2\n'
for number in 2,5 -1,5 1,200 '1 200' 2,5,7 '1 / 2' '1 /2' '1/ 2' '1 1/2' '2*1' '2 ; 5' '2 "5"' '2 -.5'; do
    left_over 3 A "$one$number\n1\n"
    left_over 4 B "${one}2\n$number"
done
for number in 1/2 1/.5 1/-2 '1/sqrt(2)'; do
    says 'line 3: A: "1" has a slash next; write a fraction as a decimal' "$one$number\n1\n"
    says 'line 4: B: "1" has a slash next; write a fraction as a decimal' "${one}2\n$number"
    says 'line 3: A(1,2): a slash comes before this value; write a fraction' "$heading$number 2"
done
says 'line 3: note: look here and above for a decimal comma' "${one}\"2,5\",,\n1\n"
says 'line 2: note: look here and above for a decimal comma' 't\n1 1 1 0,001 0 L N\n2\n1\n'

# A thousands separator leaves values over. Without that, the same characters are a legal list.
three='t\n3 1 1 1e-12 0 L N\n1 2 3\n'
for row in '1,200.50 2,400.10 3,600.70' '1,200.50, 2,400.10, 3,600.70' '1,200.50,2,400.10,3,600.70' \
    '1,200 2,400 3,600' '1,200, 2, 3' '1 2 -12,345,678' '1,000,000 2 3' '1,000,2,3' '1,20,000.5 2 3' \
    '1.200,50 2 3' '1 2 12.200,5' '1 200.50 2 400.10 3 600.70' '1 200,50\t2\t3' '+120 000\n2\n3' \
    '1,200.50\r\n2,400.10\r\n3,600.70\r\n' '3*1,200.5' '"1,200.50",2,3' \
    '1,200,3,4' '1.5,200.5,3,4' '1.5 200.5 3 4' '1  200 3 4' '1234 200 3 4'; do
    says 'a thousands separator (1,200 or 1 200)' "$three$row"
done
left_over 6 'the last part' 't\n2 1 1 0 0 L N\n1,200.5\n2\n1\n2\n'
says 'line 2: note: look here and above for' 't\n1,000 1 1 0 0 L N\n'
says 'line 4: B(1,1): "1' "${three}1'200.50 2'400.10 3"
in_c says 'leave out thousands separators' "${three}1'200.50 2'400.10 3"
for number in 1_200 1.200.000 '1\xc2\xa0200' '1\xe2\x80\xaf200' '1\xe2\x80\x99200'; do
    says 'is not a number' "$three$number 2 3"
done
while read -r x row; do
    for either in "${programs[@]}"; do
        [[ $(printf "$three$row" | "$either" 2>&1 | tail -n +7 | xargs) == "$x" ]] || fail "$row is misread"
    done
done <<<$'29.2857 1,200,3\n29.2857 1 200 3\n29.3929 1.5,200.5,3\n29.3571 1,200.5 3'
left_over 4 B 't\n1 100 1 0 0 L N\n100*1\n1 2'

for start in '4 3 2 2.3D-16 0 L N' '\xef\xbb\xbf 4,3,2,0,0,L,N' '4 3 2\n0 0 L N' '4\n3\n2\n0\n0\nL\nN'; do
    says 'the title line is missing' "$start\n$a$b"
    in_c says 'line 1: the title line is missing' "$start\n$a$b"
done
says 'line 2: N: "-3" is not between' '2024 12 25 trial\n4 -3 2 0 0 L N\n'
says 'line 2: N: "-3" is not between' '2024-12-25\n4 -3 2 0 0 L N\n'
printf "4 3 2 0 0 L N\n${heading#title\\n}$a$b" | accepts "a title that looks like data"

# Both programs print the same, with exponents where four decimals would mislead.
for either in "${programs[@]}"; do
    while read -r x printed; do
        [[ $(printf "${one}1\n$x\n" | "$either" | tail -n 1 | xargs) == "$printed" ]] ||
            fail "$either does not print $x as $printed"
    done <<<$'-12345 -1.2345E+004\n5e-7 5.0000E-007\n1e300 1.0000E+300\n-100 -1.0000E+002
999.99996 1.0000E+003\n999.9 999.9000\n-99.9 -99.9000\n0.001 0.0010\n0 0.0000'
    printf "${one}2e-9\n2e-9\n" | "$either" | grep -x '\(  2.0000E-009\)\{3\}' || fail "SVAL has no exponents"
done

# No size limit: 300000 by 30 ones, whose minimum-norm solution for b = 3 is 0.1 throughout.
for either in "${programs[@]}"; do
    printf 't\n300000 30 21 1D-9 0 L N\n9000000*1\n6300000*3\n' | "$either" >output
    (($(grep -o ' 0\.1000' output | wc -l) == 30 * 21)) || fail "the large problem is solved wrongly"
    (($(wc -l <output) == 6 + 2 * 30)) || fail "rows do not wrap after 20 numbers"
    printf 't\n0 2 1 0 0 F N\n7 8\n' | "$either" >output
    [[ $(tail -n 2 output | xargs) == "7.0000 8.0000" ]] || fail "M = 0 is solved wrongly"
    { printf 't\n100000 1 1 0 0 L N\n' && seq -s ' ' 100000 && seq -s , 3 3 300000; } | "$either" >output
    [[ $(tail -n 1 output | xargs) == 3.0000 ]] || fail "long lines are misread"
done
