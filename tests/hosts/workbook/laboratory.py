"""Seeded formulas of the kinds that laboratories write, on decimal readings.

The sheet Lab has the Table Lots in A1:F21: Lot, Mass, Tare, Net (a formula), Day and Note, which has gaps.
Under it are bands in A24:B27. In a template, {m}, {t} and {n} are one row's Mass, Tare and Net, {net} is
that Net as it would be typed, and {k} is a small whole number.
"""

import random
from decimal import Decimal

import xlsxwriter

MASS, TARE, NET, LOT, NOTE = "B2:B21", "C2:C21", "D2:D21", "A2:A21", "F2:F21"

TEMPLATES = """
IF({m}+{t}>{net},"out","in")
IF({m}+{t}<{net},"out","in")
{m}+{t}={net}
{m}*3<>{thrice}
AND({m}+{t}>={net},{m}+{t}<={net})
OR({m}*100<{cents},NOT({m}*100<={cents}))
_xlfn.XOR({m}>5,{t}>1)
_xlfn.IFS({m}+{t}>{net},"high",{m}+{t}={net},"at",TRUE(),"low")
_xlfn.SWITCH({k},1,"a",2,"b","c")&CHOOSE({k},"x","y","z","w")&1*FALSE()
{m}+{t}-{net}
SIGN({m}-{t})*ABS({t}-{m})
-{m}^2+2^-{k}+{m}%
2^{k}^2/{m}*{t}
{lot}="l03"
{lot}<"L10"
({note}="")+2*({note}=0)+4*({note}>5)
INT({m}*100)
INT(-{m}*100)
TRUNC({m}*100)+TRUNC({m}*{t},{k})
ROUND({m},1)
ROUND({m}+0.005,2)
ROUND(-{m}*1000,-{k})
ROUNDUP({m}+{t},2)
ROUNDDOWN({m}+{t},2)
CEILING({m}+{t},0.01)
CEILING({m},0.05)+CEILING(-{m},0.5)+CEILING(-{m},-0.5)
FLOOR({m}+{t},0.01)
FLOOR({m},0.05)+FLOOR(-{m},0.5)+FLOOR(-{m},-0.5)
_xlfn.CEILING.MATH(-{m},0.1,{k}-1)+_xlfn.CEILING.MATH({m})
_xlfn.FLOOR.MATH(-{m},0.1,{k}-1)+_xlfn.FLOOR.MATH({m}*100)
_xlfn.CEILING.PRECISE(-{m},-0.1)+_xlfn.FLOOR.PRECISE({m},0.01)
MROUND({m},0.25)
MOD({m},0.25)+MOD(-{k},3)+QUOTIENT({m},0.3)
ISEVEN({k})+2*ISODD({k})
({m}+{t})&""
"Net: "&{m}*3&" g, "&{m}/7&{note}
{m}/1000&" "&{m}*1E+9&" "&-{k}
CONCATENATE({lot},"/",{m}+{t})
_xlfn.CONCAT(D2:D4,{m}*3)
_xlfn.TEXTJOIN("; ",TRUE,D2:D4,F2:F9)
LEN({m}+{t})&LEFT({m}*3,4)&RIGHT({m}+{t},2)&MID({m}*3,2,9)
UPPER({note})&LOWER({lot})&TRIM("  a  b ")&REPT("*",{k})
SUBSTITUTE({m}+{t},".",",")&FIND(".",{m}+0.001)&SEARCH("l",{lot})&1*EXACT({lot},"l03")
VALUE("{net}")+N({m})+N({lot})
TEXT({m},"0.0")&TEXT({m}+{t},"0.000")
TEXT({m}*1000,"#,##0")&TEXT({t},"0.0%")&TEXT({t},"000.0#")
TEXT({m}/7000,"0.00E+00")&TEXT(99999,"0.0E+0")
TEXT({t}-1,"+0.0;-0.0;0")&TEXT({m},"0.0"" g"\"")&TEXT({lot},"0")
TEXT({day},"yyyy-mm-dd hh:mm:ss")&TEXT({day},"d mmm yy")
FIXED({m}*1000,{k})&FIXED({m},1,TRUE)
SQRT({m})+LOG10({m})+LN({t})+EXP(-{t})+LOG({m},2)+POWER({m},1/3)
SIN({m})+COS({m})+TAN(RADIANS({m}))+DEGREES(ATAN({t}))+PI()+FACT({k})
{m}/({k}-{k})
IFERROR({m}/{lot},"none")&_xlfn.IFNA(NA(),"gap")&ERROR.TYPE(1/0)
ISNUMBER({note})+2*ISTEXT({note})+4*ISBLANK({note})+8*ISERROR(1/{note})+16*ISNA({m})+32*ISERR(NA())
_xlfn.ISFORMULA({note})+2*_xlfn.ISFORMULA(H1)+4*SUMPRODUCT(1*_xlfn.ISFORMULA(H1:H3))
SUM(MASS)+SUMSQ(TARE)+PRODUCT(C2:C5)+SUM(NOTE)
AVERAGE(MASS,{m})+MEDIAN(NET)+GEOMEAN(TARE)+TRIMMEAN(MASS,0.2)
STDEV(MASS)/AVERAGE(NOTE)*100
_xlfn.STDEV.S(NET)+_xlfn.STDEV.P(NET)+STDEVP(TARE)
VAR(MASS)+_xlfn.VAR.S(NET)+_xlfn.VAR.P(NET)+VARP(TARE)+DEVSQ(MASS)+AVEDEV(MASS)
SKEW(MASS)+KURT(MASS)
MAX(MASS)-MIN(NET,{m})+LARGE(MASS,{k})+SMALL(NOTE,1)
COUNT(NOTE)+100*COUNTA(NOTE)+10000*COUNTBLANK(NOTE)
RANK({m},MASS)+100*_xlfn.RANK.EQ({m},MASS,1)
PERCENTILE(MASS,0.{k})+QUARTILE(MASS,{k})+_xlfn.PERCENTILE.INC(NET,0.95)+_xlfn.QUARTILE.INC(NET,1)
COUNTIF(NET,">{net}")
COUNTIF(NET,"<"&{n})
COUNTIF(NET,{net})
COUNTIF(LOT,"l0*")+100*COUNTIF(NOTE,"<>")+10000*COUNTIF(NOTE,"")
COUNTIF(NOTE,"<>redo")+100*COUNTIF(NOTE,"r?do")+10000*COUNTIF(NOTE,">=0")
COUNTIFS(NET,">={net}",TARE,"<1.5")
SUMIF(NET,"<={net}",MASS)+SUMIF(MASS,">5")
SUMIFS(MASS,NET,">={net}",LOT,"<>L03")
AVERAGEIF(NET,">={net}",TARE)+AVERAGEIFS(MASS,NET,"<={net}")
_xlfn.MAXIFS(MASS,NET,"<={net}")+_xlfn.MINIFS(MASS,NET,">={net}")
SUMPRODUCT(--(MASS+TARE>{net}))
SUMPRODUCT((NET>={net})*(LOT<>"L03"),MASS)
SUMPRODUCT(ROUND(MASS*TARE,1),--ISNUMBER(NOTE))
SUMPRODUCT(ABS(MASS-AVERAGE(MASS)),SIGN(TARE-1),LOG10(MASS),SQRT(TARE))
SUMXMY2(MASS,NET)+SUBTOTAL(9,MASS)+SUBTOTAL(1,TARE)
SLOPE(MASS,TARE)+INTERCEPT(MASS,TARE)+RSQ(MASS,NET)+CORREL(MASS,TARE)+STEYX(MASS,TARE)
FORECAST({t},MASS,TARE)+PEARSON(MASS,NET)+_xlfn.COVARIANCE.S(MASS,TARE)
INDEX(LINEST(MASS,TARE,TRUE,TRUE),{k},1)
_xlfn.NORM.DIST({m},5,2,TRUE)+NORMDIST({m},5,2,FALSE)+_xlfn.NORM.S.DIST({t},TRUE)+NORMSDIST(-{t})
_xlfn.NORM.INV(0.0{k},{m},{t})+NORMINV(0.9,{m},1)+_xlfn.NORM.S.INV(0.97{k})+NORMSINV(0.{k})
_xlfn.T.INV.2T(0.05,{k}+3)+TINV(0.01,{k})+_xlfn.T.INV(0.9,{k})
_xlfn.T.DIST.2T({t},{k})+TDIST({t},9,1)+_xlfn.T.DIST({t},{k},TRUE)+_xlfn.T.DIST.RT({t},5)
_xlfn.F.INV.RT(0.05,{k},12)+FINV(0.01,3,{k}+5)+_xlfn.F.DIST.RT({m},{k},9)+FDIST({m},2,7)
_xlfn.CHISQ.INV.RT(0.05,{k})+CHIINV(0.01,{k})+_xlfn.CHISQ.DIST.RT({m},{k})+CHIDIST({m},3)
_xlfn.T.TEST(MASS,NET,2,{k})+TTEST(MASS,TARE,1,3)
_xlfn.F.TEST(MASS,NET)+FTEST(NET,MASS)
_xlfn.CONFIDENCE.T(0.05,{t},{k}+4)+_xlfn.CONFIDENCE.NORM(0.05,{t},9)+STANDARDIZE({m},5,{t})
_xlfn.BINOM.DIST({k},20,0.1,TRUE)+_xlfn.POISSON.DIST({k},{t},FALSE)
LOOKUP({m},A24:A27,B24:B27)
LOOKUP({t}-1,A24:B27)
LOOKUP({m},{{0,2.5,7}},{{"low","mid","high"}})
LOOKUP(2,1/(MASS>={m}),LOT)
LOOKUP(9E+99,NOTE)
VLOOKUP({lot},A2:D21,{k}+1,FALSE)
VLOOKUP({m},A24:B27,2)&VLOOKUP("l1*",A2:B21,2,0)
VLOOKUP("none",A2:D21,2,FALSE)
HLOOKUP("tare",A1:D21,{k}+1,FALSE)
INDEX(LOT,MATCH(MAX(MASS),MASS,0))&MATCH({m},A24:A27)&INDEX(A2:D21,{k},2)
MATCH({m},MASS,0)+INDEX(NOTE,1)
MATCH({net},NET,0)+100*MATCH({m}*1E-15,INDEX(MASS*1E-15,0),0)
MATCH({m},{{10,7,5}},-1)+VLOOKUP({net},D2:E21,2,FALSE)
COUNTIF(B:B,">"&{m})+SUMIF(A:A,{lot},C:C)+SUM(C:C)+VLOOKUP({lot},A:C,3,0)
COUNTIF(F:F,"<>redo")+COUNTIFS(A:A,"",B:B,"")+COUNTBLANK(F:F)
SUMPRODUCT((A:A={lot})*ISNUMBER(C:C),D:D)+INDEX(B:B,100)
SUM(OFFSET(B2,{k},0,3,2))+INDIRECT("C"&{k}+1)
ROW({m})*COLUMN({t})+ROWS(MASS)+COLUMNS(A1:D2)&ADDRESS({k},28,4)
YEAR({day})&MONTH({day})&DAY({day})&HOUR({day})&MINUTE({day})&WEEKDAY({day})
{day}-DATE(2024,{k},28)+TIME({k},30,0)
1*(DATE(2024,{k},1)<{day})&EDATE({day},{k})&EOMONTH({day},0)&DATE(2024,1,{k})
(NOW()>=TODAY())+(TODAY()>{day}-9999)
SUM(Lots[Mass])/ROWS(Lots[])+COUNTA(Lots[[#All],[Note]])
AVERAGE(Lots[[Mass]:[Net]])+COUNTA(Lots[[#Headers],[Lot]:[Net]])
SUMIF(Lots[Lot],{lot},Lots[Net])+INDEX(Lots[Tare],{k})
array SUM(IF(MASS+TARE>={net},1,0))
array MAX(IF(ISNUMBER(NOTE),MASS*NOTE))+MIN(IF(LOT<>{lot},TARE))
array SUM(IFERROR(1/NOTE,0))+STDEV(IF(MASS>3,MASS))
array SUM(MMULT(TRANSPOSE(MASS-{m}),B2:C21))
array SUM(MINVERSE(B2:C3))+MDETERM(B4:C5)
array SUMSQ(MASS-TREND(MASS,TARE))
array INDEX(LOT,MATCH(1,(NET>={net})*(MASS>0),0))
array SUM(INT(MASS*100))+COUNT(1/(NET={net}))
array SUM(FREQUENCY(MASS,A24:A27)*{{1;2;3;4;5}})
""".strip().splitlines()


def write(path, seed, repeats=3):
    """Returns the formulas, which stand down column H of Lab from its first row on."""
    chance = random.Random(seed)
    rows = [
        [f"L{number:02}", Decimal(chance.randint(410, 990)) / 100, Decimal(chance.randint(5, 199)) / 100]
        for number in range(1, 21)
    ]
    notes = [None, "redo", 7.5, None, 0.25, "Redo", 3] * 3
    formulas = []
    with xlsxwriter.Workbook(path) as book:
        page = book.add_worksheet("Lab")
        headers = [{"header": name} for name in ("Lot", "Mass", "Tare", "Net", "Day", "Note")]
        page.add_table("A1:F21", {"name": "Lots", "columns": headers})
        for number, (lot, mass, tare) in enumerate(rows, 1):
            page.write_row(number, 0, [lot, float(mass), float(tare)])
            page.write_formula(number, 3, "=Lots[[#This Row],[Mass]]+Lots[[#This Row],[Tare]]", None, "")
            page.write_row(number, 4, [45300 + chance.randint(0, 99999) / 288, notes[number - 1]])
        for number, band in enumerate([[0, "trace"], [5, "low"], [6.5, "fair"], [8.25, "high"]]):
            page.write_row(23 + number, 0, band)
        for number, template in enumerate(TEMPLATES * repeats):
            row = chance.randrange(len(rows))
            _, mass, tare = rows[row]
            cells = {
                name: f"{column}{row + 2}"
                for name, column in zip(("lot", "m", "t", "n", "day", "note"), "ABCDEF", strict=True)
            }
            typed = {"net": mass + tare, "thrice": 3 * mass, "cents": int(100 * mass)}
            formula = template.format(k=chance.randint(1, 3), **cells, **typed)
            for name, address in {"MASS": MASS, "TARE": TARE, "NET": NET, "LOT": LOT, "NOTE": NOTE}.items():
                formula = formula.replace(name, address)
            if formula.startswith("array "):
                page.write_array_formula(number, 7, number, 7, formula.removeprefix("array "), None, "")
            else:
                page.write_formula(number, 7, formula, None, "")
            formulas.append(formula)
    return formulas
