package sheet

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"soapmap/internal/base/fault"
)

// describe gives each row as its key and its values, with text in quotes.
func describe(src Source) (rows, warnings string, err error) {
	s, err := Parse(src)
	if err != nil {
		return "", "", err
	}
	values, err := s.Values()
	var lines []string
	for i, row := range values {
		line := s.Rows[i].Cell(s.Key)
		for column, value := range row {
			if value != nil {
				line += fmt.Sprintf(" %s=%#v", s.Columns[column], value)
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; "), strings.Join(s.Warnings, "\n"), err
}

func check(t *testing.T, src Source, want, warning string) {
	t.Helper()
	got, warnings, err := describe(src)
	if err != nil || got != want || !strings.Contains(warnings, warning) || warning == "" && warnings != "" {
		t.Errorf("%.80q gives %s (%v, warnings %q), want %s with %q", src.Data, got, err, warnings, want, warning)
	}
}

func csvOf(text string) Source { return Source{File: "t.csv", Data: []byte(text)} }

func TestTheHeaderIsFoundWithoutAKey(t *testing.T) {
	const rows = "a,-1.5,2\nb,-2.5,3\n"
	for _, text := range []string{
		"Screening,,\nCode,VASP,\n,,\nmol,E,n\n" + rows,
		"Cutoff,500\nmol,E,n\n" + rows,
		"Code,VASP,v6\n\nmol,E,n\n" + rows,
		"Code,VASP,v6\nname,E,n\n" + rows,
		"Name,Ada,\nid,E,n\n" + rows,
		"System,Cu,fcc\nname,E,n\n" + rows,
		"name,E,n\na,-1.5,2\nname,E,n\nb,-2.5,3\n",
		"one, two, three, four\nmol,E,n\n" + rows,
		"mol,E,n\n,eV,-\n" + rows,
		"mol,E,n\na,-1.5,2,\nb,-2.5,3,\n",
		"mol,E,n,\na,-1.5,2,\nb,-2.5,3\n",
		",E,n\n" + rows,
		",name,E,n\n0,a,-1.5,2\n1,b,-2.5,3\n",
		"# mol E n\na -1.5 2\nb -2.5 3\n",
		"| mol | E | n |\n|---|--:|---|\n| a | -1.5 | 2 |\n| b | -2.5 | 3 |\n",
		"mol;E;n\na;-1,5 eV;2\nb;–2,5 eV;3\n",
		"mol\tE\tn\na\t-1.5 ± 0.1\t2\nb\t-2.5+/-0.2\t3\n",
	} {
		check(t, csvOf(text), "a E=-1.5 n=2; b E=-2.5 n=3", "")
	}
	check(t, csvOf("mol,E\na,failed\nb,1.5\nc,2\n"), `a E="failed"; b E=1.5; c E=2`, `t.csv:2: "failed"`)
	check(t, csvOf("name,E,\na,failed,again\nb,1.5,\nc,2,\n"), `a E="failed"; b E=1.5; c E=2`, "failed")
	check(t, csvOf("mol,300,400\na,1,2\n"), "a 300=1 400=2", "")
}

func TestTextStaysText(t *testing.T) {
	for column, want := range map[string]string{
		"fcc Na none": `"fcc" "Na" "none"`, "2H 4H 3C": `"2H" "4H" "3C"`, "001 110 111": `"001" "110" "111"`,
		"True False maybe": `"True" "False" "maybe"`, "TRUE FALSE #N/A": "true false <nil>", "+ - NA": `"+" "-" <nil>`, "T F T": `"T" "F" "T"`,
	} {
		s, err := Parse(csvOf("name,kind\nx," + strings.ReplaceAll(column, " ", "\nx,")))
		if err != nil {
			t.Fatal(err)
		}
		values, err := s.Values()
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%#v %#v %#v", values[0][1], values[1][1], values[2][1]); got != want {
			t.Errorf("%s gives %s", column, got)
		}
	}
}

func TestThousandsAreNeverAssumedInSilence(t *testing.T) {
	for text, want := range map[string][2]string{
		"name;d;E\na;2.125;-1,5\n":            {"a d=2.125 E=-1.5", `"d", 2.125 is read with a decimal point`},
		"name,d,at\na,2.125,\"1,2\"\n":        {`a d=2.125 at="1,2"`, "1,2 is read as text"},
		"name;d;E\na;2,125;-1.5\n":            {"a d=2.125 E=-1.5", "with a decimal comma"},
		"name,d,E\na,\"2,125\",-1.5\n":        {"a d=2125 E=-1.5", "mark of thousands"},
		"name;d\na;2.125\nb;1,5\n":            {"a d=2125; b d=1.5", "mark of thousands"},
		"name;n;E\na;1.200;-1,5\nb;7;2\n":     {"a n=1200 E=-1.5; b n=7 E=2", "mark of thousands"},
		"name;d\na;2.125\nb;1.234,5\n":        {"a d=2125; b d=1234.5", ""},
		"name,d\na,2.125\n":                   {"a d=2.125", ""},
		"name,E,note\na,-1,5,\nb,-2,25,\n":    {"a E=-1 note=5; b E=-2 note=25", "-1,5 is one number"},
		"name,E,note\na,-1.5,x\nb,-2.5,y,,\n": {`a E=-1.5 note="x"; b E=-2.5 note="y"`, ""},
	} {
		check(t, csvOf(text), want[0], want[1])
	}
}

func TestRowsThatSlippedAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"name,E,note\na,1.5,x\nb,-2,75,\n":    "t.csv:3: the row has 4 cells and the header 3",
		"name,E,note,\na,1.5,x,\nb,-2,75,y\n": "t.csv:3: the row has 4 cells and the header 3",
		"name,E\na,1,5\nb,2,5\n":              "t.csv:2: the row has 3 cells",
		"name;d\na;1.125\nb;1,250\n":          "mixes decimal commas",
	} {
		if _, _, err := describe(csvOf(text)); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestMemoryFollowsTheCellsThatThereAre(t *testing.T) {
	const n = 3000
	var text strings.Builder
	text.WriteString("name")
	for i := range n {
		fmt.Fprintf(&text, ",p%d", i)
	}
	text.WriteString(strings.Repeat("\na,1", n))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	rows, _, err := describe(csvOf(text.String()))
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err != nil || !strings.HasPrefix(rows, "a p0=1;") || used > n*n {
		t.Errorf("%d bytes, %.20s, %v", used, rows, err)
	}
}

func workbook(t testing.TB) []byte {
	book := excelize.NewFile()
	do := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	do(book.SetCellValue("Sheet1", "A1", "Notes on the screening"))
	for name, rows := range map[string][][]any{
		"PBE": {{"Relaxed"}, {}, {"name", "E", "phase", "stable", "day"}, {"a", -1.23456789012, "fcc", true, 45366}, {7, "-2.5", nil, false}},
		"HSE": {{"name", "E", "twice"}, {"a", 1.542}},
	} {
		_, err := book.NewSheet(name)
		do(err)
		for i, row := range rows {
			do(book.SetSheetRow(name, fmt.Sprint("B", i+1), &row))
		}
	}
	do(book.MoveSheet("PBE", "HSE"))
	for cell, format := range map[string]string{"C4": "0.0", "F4": "yyyy-mm-dd"} {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		do(err)
		do(book.SetCellStyle("PBE", cell, cell, style))
	}
	do(book.SetCellFormula("HSE", "D2", "2*C2"))
	do(book.MergeCell("PBE", "D4", "D5"))
	data, err := book.WriteToBuffer()
	do(err)
	return data.Bytes()
}

func TestWorkbook(t *testing.T) {
	data := workbook(t)
	check(t, Source{Data: data}, `a E=-1.23456789012 phase="fcc" stable=true day="2024-03-15"; 7 E=-2.5 phase="fcc" stable=false`, `only "PBE" is read`)
	check(t, Source{Data: data, Sheet: "hse", Key: "name"}, "a E=1.542", `"twice" have no saved values`)
	for want, src := range map[string]Source{
		`did you mean "HSE"`: {Data: data, Sheet: "HS"}, `no column "id" (found: name, E`: {Data: data, Key: "id"},
		"no sheet has a table": {Data: data, Sheet: "Sheet1"}, "cannot read the workbook": {Data: data[:len(data)/2]},
	} {
		if _, err := Parse(src); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
