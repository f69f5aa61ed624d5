# What the C example reads, and how it refuses the rest.
source "$SOURCE/tests/support/script.sh"
program=$BUILD/examples/mb02qd_example_c
published=$SOURCE/examples/data/published

accepts() {
    "$program" >output 2>errors || fail "$1: $(<errors)"
    [[ ! -s errors ]] || fail "$1: $(<errors)"
    same_output "$published.res" output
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
padded | accepts "rows padded with commas"
sed 's/$/\r/' "$published.dat" | accepts "CRLF"
tr '\n' '\r' <"$published.dat" | accepts "CR"
{ printf '\xef\xbb\xbf' && cat "$published.dat"; } | accepts "UTF-8 byte-order mark"
{ printf '\xff\xfe' && iconv -t UTF-16LE "$published.dat"; } | accepts "UTF-16LE"
{ printf '\xfe\xff' && iconv -t UTF-16BE "$published.dat"; } | accepts "UTF-16BE"

# says STATUS MESSAGE INPUT
says() {
    local status=0
    printf "$3" >input
    timeout 10 "$program" <input >output 2>errors || status=$?
    ((status == $1)) || fail "status $status for: $3"
    grep -qF "$2" errors || fail "expected '$2', got '$(<errors)'"
}
says 1 'line 1: M: the file ends before this value' ''
says 1 'line 2: N: "-3" is not between 0 and' 't\n4 -3 2 0 0 L N\n'
says 1 'line 2: M: "4.0" is not an integer' 't\n4.0 3 2 0 0 L N\n'
says 1 'line 2: M: "99999999999999999999" is not between' 't\n99999999999999999999 3 2 0 0 L N\n'
says 1 'line 2: RCOND: "2" is not between 0 and 1' 't\n4 3 2 2 0 L N\n'
says 1 'line 2: SVLMAX: "NaN" is not 0 or more' 't\n4 3 2 0 NaN L N\n'
says 1 'line 2: JOB: "X" is neither L nor F' 't\n4 3 2 0 0 X N\n'
says 1 'has no closing quote' "t\n4 3 2 0 0 'L N\n"
says 1 'line 2: M, N and NRHS need 3.2e+09 GB' 't\n2000000000 200000000 1 0 0 L N\n9999999999*1\n'
says 1 'line 2: M, N and NRHS need' 't\n0 2000000000 0 0 0 L N\n9999999999999*x'
says 1 'line 3: A(2,1): the file ends before this value' "${heading}2 2 -3\n\n"
says 1 'line 4: A(2,2): "3x" is not a number' "${heading}2 2 -3\n3 3x"
says 1 'line 3: A(1,1): "0x10" is not a number' "${heading}0x10"
says 1 'line 3: A(1,1): "1e" is not a number' "${heading}1e"
says 1 'line 3: A(1,1): "1D999" is too large' "${heading}1D999"
says 1 'line 3: A(1,2): no value' "${heading}2,,2"
says 1 'line 3: A(1,1): no value' "${heading}3* 1"
says 1 'line 3: A(1,2): a slash comes before this value' "${heading}2 / 2"
says 1 'line 3: A(1,1): "0*2" has a repeat count that is zero' "${heading}0*2"
says 1 'has a semicolon' "${heading}2;2;-3"
says 1 'has a zero byte' 't\0\n\0004\0'
says 1 'is too long' "$heading$(printf '%0500d' 1)"
says 1 'line 4: Y(1,1): the file ends' "${heading/L/F}$a$b"
says 1 'line 4: JPVT: the file ends' "${heading/N/P}$a$b"
says 1 'A holds a NaN or an infinity' "$heading${a/-5/Infinity}$b"
says 0 'line 3: warning: the values after A are ignored' "$heading${a/-2/-2 7}$b"
says 0 'line 5: warning: the values from here on are ignored' "$heading$a$b\n5"
one='t\n1 1 1 1e-12 0 L N\n'
says 1 'line 3: A: "1" has a slash next' "${one}1/2\n1\n"
says 1 'line 4: B: "-1" has a slash next' "${one}1\n-1/.5"
says 1 'line 3: A(1,2): a slash comes before' "${heading}1/2 2"
says 0 'line 3: warning: the slash ends A' "${one}1 / 2\n1\n"
says 1 'line 3: note: a decimal comma' "${one}2,5\n1\n"
says 1 'line 4: note: a decimal comma' "${one}2\n-1,5"
says 1 'line 3: note: a decimal comma' "${one}\"2,5\",,\n1\n"
says 1 'line 2: note: a decimal comma' 't\n1 1 1 0,001 0 L N\n2\n1\n'
says 1 'line 3: note: a decimal comma' 't\n2 1 1 0 0 L N\n2,5\n3,5\n1\n2\n'
says 0 'line 3: warning: the values after A are ignored' "${one}2,5,7\n1\n"
says 1 'line 4: A(2,1): no value' "${heading}2,2,-3,\n,3,-1"

# A thousands separator leaves values over. Without that, the same characters are a legal list.
three='t\n3 1 1 1e-12 0 L N\n1 2 3\n'
for row in '1,200.50 2,400.10 3,600.70' '1,200.50, 2,400.10, 3,600.70' '1,200.50,2,400.10,3,600.70' \
    '1,200 2,400 3,600' '1,200, 2, 3' '1 2 -12,345,678' '1,000,000 2 3' '1,000,2,3' '1,20,000.5 2 3' \
    '1.200,50 2 3' '1 2 12.200,5' '1 200.50 2 400.10 3 600.70' '1 200,50\t2\t3' '+120 000\n2\n3' \
    '1,200.50\r\n2,400.10\r\n3,600.70\r\n' '3*1,200.5' '"1,200.50",2,3'; do
    says 1 'line 4: note: a decimal comma or a thousands separator' "$three$row"
done
says 1 'line 3: note: a decimal comma or a thousands' 't\n2 1 1 0 0 L N\n1,200.5\n2\n1\n2\n'
says 1 'line 2: note: a decimal comma or a thousands' 't\n1,000 1 1 0 0 L N\n'
says 1 'leave out thousands separators' "${three}1'200.50 2'400.10 3"
for number in 1_200 1.200.000 '1\xc2\xa0200' '1\xe2\x80\xaf200' '1\xe2\x80\x99200'; do
    says 1 'is not a number' "$three$number 2 3"
done
while read -r x row; do
    [[ $(printf "$three$row" | "$program" 2>&1 | tail -n +7 | xargs) == "$x" ]] || fail "$row is misread"
done <<<$'29.2857 1,200,3\n29.2857 1 200 3\n29.3929 1.5,200.5,3\n29.3571 1,200.5 3'
for row in '1,200,3,4' '1.5,200.5,3,4' '1.5 200.5 3 4' '1  200 3 4' '1234 200 3 4'; do
    says 0 'warning: the values after B are ignored' "$three$row"
done
says 0 'warning: the values after B' 't\n1 100 1 0 0 L N\n100*1\n1 2'

for start in '4 3 2 2.3D-16 0 L N' '\xef\xbb\xbf 4,3,2,0,0,L,N' '4 3 2\n0 0 L N' '4\n3\n2\n0\n0\nL\nN'; do
    says 1 'line 1: the title line is missing' "$start\n$a$b"
done
says 1 'line 2: N: "-3" is not between' '2024 12 25 trial\n4 -3 2 0 0 L N\n'
says 1 'line 2: N: "-3" is not between' '2024-12-25\n4 -3 2 0 0 L N\n'
printf "4 3 2 0 0 L N\n${heading#title\\n}$a$b" | accepts "a title that looks like data"

# Both programs print the same, with exponents where four decimals would mislead.
programs=("$program")
[[ ! -x ${program%c}fortran ]] || programs+=("${program%c}fortran")
for either in "${programs[@]}"; do
    while read -r x printed; do
        [[ $(printf "${one}1\n$x\n" | "$either" | tail -n 1 | xargs) == "$printed" ]] ||
            fail "$either does not print $x as $printed"
    done <<<$'-12345 -1.2345E+004\n5e-7 5.0000E-007\n1e300 1.0000E+300\n-100 -1.0000E+002
999.99996 1.0000E+003\n999.9 999.9000\n-99.9 -99.9000\n0.001 0.0010\n0 0.0000'
    printf "${one}2e-9\n2e-9\n" | "$either" | grep -x '\(  2.0000E-009\)\{3\}' || fail "SVAL has no exponents"
done
for input in "$(padded)" "${heading}2 / 2\n$b" "t\n4,3,,0,0,L,N\n$a$b" "${heading/L/F}$a$b\n1,,1 1 1 1"; do
    ((${#programs[@]} == 1)) || ! printf "$input\n" | "${programs[1]}" &>/dev/null ||
        fail "the Fortran program takes null values: $input"
done

# No size limit: 300000 by 30 ones, whose minimum-norm solution for b = 3 is 0.1 throughout.
printf 't\n300000 30 21 1D-9 0 L N\n9000000*1\n6300000*3\n' | "$program" >output
(($(grep -o ' 0\.1000' output | wc -l) == 30 * 21)) || fail "the large problem is solved wrongly"
(($(wc -l <output) == 6 + 2 * 30)) || fail "rows do not wrap after 20 numbers"
printf 't\n0 2 1 0 0 F N\n7 8\n' | "$program" >output
[[ $(tail -n 2 output | xargs) == "7.0000 8.0000" ]] || fail "M = 0 is solved wrongly"
